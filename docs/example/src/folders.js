export const folders = {
  inbox: ["Release notes", "Build failed", "Lunch on Friday", "Invoice 1042", "Design review"],
  archive: ["Welcome", "Invoice 1041", "Password changed", "Build passed", "Holiday plan"],
};
