import "@angular/compiler";
import * as core from "@angular/core";
import { createApplication } from "@angular/platform-browser";
import { Subject } from "rxjs";
import { STARTERS } from "./leaks.js";

const { Component, createComponent, DestroyRef, Directive, ElementRef, inject } = core;
const news = new Subject();
let app;

/** Angular 17 can do without zone.js only by a private name. */
const zoneless = core.provideZonelessChangeDetection ?? core.ɵprovideZonelessChangeDetection;

/** A development build checks its images after 200 ms, and nothing counts as left behind until that timeout is over. */
const withoutImageCheck = {
  provide: core.ɵIMAGE_CONFIG,
  useValue: { disableImageSizeWarning: true, disableImageLazyLoadWarning: true },
};

async function create(type, inputs = {}) {
  app ??= await createApplication({ providers: [withoutImageCheck, window.Zone ? [] : zoneless()] });
  const hostElement = document.getElementById("host").appendChild(document.createElement("div"));
  hostElement.id = "top";
  const ref = createComponent(type, { environmentInjector: app.injector, hostElement });
  app.attachView(ref.hostView);
  await update(ref, inputs);
  return ref;
}

async function update(ref, inputs) {
  for (const [name, value] of Object.entries(inputs)) ref.setInput(name, value);
  ref.changeDetectorRef.detectChanges();
  await tick();
}

class Noting {
  element = inject(ElementRef).nativeElement;
  ngOnChanges() {
    note("alter", this.name, this.element);
  }
  ngOnInit() {
    note("load", this.name, this.element);
  }
  ngOnDestroy() {
    note("unload", this.name, this.element);
  }
}

class Mark extends Noting {
  name = "Mark";
}
Directive({ standalone: true, selector: "[mark]", inputs: ["mark"] })(Mark);

class Row extends Noting {
  name = "Row";
  ngOnInit() {
    super.ngOnInit();
    this.isReady = true;
  }
}
Component({ standalone: true, selector: "app-row", inputs: ["size"], template: "{{ size }}<ng-content />" })(
  Row,
);

class Modern {
  element = inject(ElementRef).nativeElement;
  constructor() {
    note("load", "Modern", this.element);
    inject(DestroyRef).onDestroy(() => note("unload", "Modern", this.element));
  }
}
Directive({ standalone: true, selector: "[modern]" })(Modern);

class List extends Noting {
  name = "List";
}
Component({
  standalone: true,
  selector: "app-list",
  imports: [Mark, Row, Modern],
  inputs: ["size"],
  template: `<app-row id="a" [size]="size" [mark]="size"><i id="b" mark="fixed"></i></app-row>
    @if (size === 1) { <app-row id="c" /><p id="d" modern></p> }`,
})(List);

export async function run() {
  const list = await create(List, { size: 1 });
  await update(list, { size: 2 });
  list.destroy();
  await create(List, { size: 1 });
}

class Many {}
Component({
  standalone: true,
  selector: "app-many",
  imports: [Row],
  inputs: ["ids"],
  template: `@for (id of ids; track id) { <app-row [id]="id" /> }`,
})(Many);

let many;
export async function showMany(count) {
  many ??= await create(Many);
  await update(many, { ids: Array.from({ length: count }, (_, id) => `r${id}`) });
}

class Widget {
  element = inject(ElementRef).nativeElement;
  ngOnInit() {
    if (this.kind === "subscription") {
      const subscription = news.subscribe(() => {});
      this.stop = () => subscription.unsubscribe();
    } else this.stop = STARTERS[this.kind](this.element);
  }
  ngOnDestroy() {
    if (this.isTidy) this.stop();
  }
}
Component({ standalone: true, selector: "app-widget", inputs: ["kind", "isTidy"], template: "" })(Widget);

class Brittle {
  ngOnInit() {
    if (!this.isTidy) throw new Error("brittle");
  }
}
Component({ standalone: true, selector: "app-brittle", inputs: ["isTidy"], template: "" })(Brittle);

export async function visit(kind, isTidy) {
  if (kind === "error") return create(Brittle, { isTidy }).catch((error) => noted.push(error.message));
  const ref = await create(Widget, kind === "root" ? { kind: "listener", isTidy: true } : { kind, isTidy });
  if (isTidy || kind !== "root") ref.destroy();
  ref.location.nativeElement.remove();
}

class Folded {}
Component({ standalone: true, selector: "app-folded", template: "@if (false) { <ng-content /> }" })(Folded);

class Oddities {}
Component({
  standalone: true,
  selector: "app-oddities",
  imports: [Folded, Widget],
  template: `<app-folded><app-widget kind="listener" [isTidy]="true" /></app-folded>`,
})(Oddities);

const oddities = [];
/** Content that is never projected has its directives running, off the document. */
export const visitOddities = async () => void oddities.push(await create(Oddities));
export const clear = () => oddities.splice(0).forEach((ref) => void ref.destroy());

class Board {}
const boardWith = (isTidy) => ({
  standalone: true,
  selector: "app-board",
  imports: [Widget],
  template: `<app-widget kind="listener" [isTidy]="${isTidy}" />`,
});
Component(boardWith(true))(Board);

export const showBoard = async () => void (await create(Board));
/** What the development server's update does when a template is saved. */
export const replaceBoard = (isTidy) =>
  core.ɵɵreplaceMetadata(Board, () => core.ɵcompileComponent(Board, boardWith(isTidy)), [], []);
