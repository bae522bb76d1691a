import type { Link } from "./page-script.ts";

export const DEFAULT_MAX_LINKS = 10;

/** Why a link is not followed. */
export const SKIP_REASONS = {
  dangerous: "looks like signing out or deleting",
  download: "a download",
  otherOrigin: "another origin",
  newTab: "opens another tab",
  hidden: "not visible",
  pageLoad: "a full page load",
  noNavigation: "no history entry to go back from",
  unclickable: "covered, or gone",
  overLimit: "past the limit on links",
} as const;
export type SkipReason = keyof typeof SKIP_REASONS;

export interface SkippedLink {
  route: string;
  reason: SkipReason;
}

const DANGEROUS =
  /\b((log|sign) ?(me )?(out|off)|delete|remove|destroy|erase|purge|unsubscribe|deactivate|revoke|disconnect|(close|cancel) (my |your )?(account|subscription|order|plan)|end ?session|abmelden|ausloggen|loschen|(se )?deconne\w+|supprimer|cerrar sesion|salir|sair|eliminar|excluir|uitloggen|esci)\b|выйти|выход|удалить|退出|注销|登出|删除|ログアウト|削除|로그아웃|삭제/;
const FILE =
  /\.(pdf|zip|gz|tgz|tar|7z|rar|dmg|exe|msi|apk|deb|csv|xlsx?|docx?|pptx?|ics|mp[34]|png|jpe?g|gif|svg|webp)$/i;

/** `/account/signOut?x=1` reads "account sign out x 1", and accents are dropped. */
function wordsOf(text: string): string {
  const spaced = text.replace(/([a-z])([A-Z])/g, "$1 $2").replace(/%20|[\s_/?&=#.+-]+/g, " ");
  return spaced
    .normalize("NFD")
    .replace(/(?<=[a-z])\p{M}/giu, "")
    .normalize("NFC")
    .toLowerCase();
}

/** `/inbox?page=2`; another origin's whole address; or the text of what is no anchor. */
export function routeOf({ url, text }: Pick<Link, "url" | "text">, pageUrl: string): string {
  const address = URL.parse(url);
  if (!address) return text;
  return isSameOrigin(address, pageUrl) ? address.pathname + address.search + address.hash : url;
}

function isSameOrigin({ protocol, host }: URL, pageUrl: string): boolean {
  const page = new URL(pageUrl);
  return protocol === page.protocol && host === page.host;
}

function reasonToSkip(link: Link, pageUrl: string): SkipReason | null {
  const address = URL.parse(link.url);
  if (link.download) return "download";
  if (address && !isSameOrigin(address, pageUrl)) return "otherOrigin";
  if (link.submits || DANGEROUS.test(wordsOf(`${link.text} | ${routeOf(link, pageUrl)}`))) return "dangerous";
  if (FILE.test(address?.pathname ?? "") && address?.pathname !== new URL(pageUrl).pathname)
    return "download";
  if (link.opensElsewhere) return "newTab";
  return link.visible ? null : "hidden";
}

/** `/orders/17` and `/orders/18` are one screen, so every other screen goes before the second of them. */
function distinctScreensFirst(links: readonly Link[]): Link[] {
  const seen = new Map<string, number>();
  const ranked = links.map((link) => {
    const screen = link.url.replace(/\b[\da-f-]*\d[\da-f-]*\b/gi, "0");
    seen.set(screen, (seen.get(screen) ?? 0) + 1);
    return { link, rank: seen.get(screen) ?? 0 };
  });
  return ranked.sort((a, b) => a.rank - b.rank).map(({ link }) => link);
}

/** The links worth a try, one for each address, and those that must not be clicked. */
export function chooseLinks(
  links: readonly Link[],
  pageUrl: string,
): { chosen: Link[]; skipped: SkippedLink[] } {
  const leaving = links.filter(({ url, isAnchor }) => url !== pageUrl && !isAnchor);
  const chosen: Link[] = [];
  const skipped: SkippedLink[] = [];
  for (const route of new Set(leaving.map((link) => routeOf(link, pageUrl)))) {
    const namesakes = leaving.filter((link) => routeOf(link, pageUrl) === route);
    const reasons = namesakes.map((link) => reasonToSkip(link, pageUrl));
    // An icon may lead where a link named "Sign out" does.
    const usable = reasons.includes("dangerous") ? undefined : namesakes[reasons.indexOf(null)];
    if (usable) chosen.push(usable);
    else
      skipped.push({
        route,
        reason: reasons.includes("dangerous") ? "dangerous" : (reasons[0] as SkipReason),
      });
  }
  return { chosen: distinctScreensFirst(chosen), skipped };
}
