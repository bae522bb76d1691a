import "@angular/compiler";
import { Component, createComponent, provideZonelessChangeDetection } from "@angular/core";
import { createApplication } from "@angular/platform-browser";
import { container, showRowsWith } from "./rows.js";

class Row {}
Component({
  selector: "li",
  inputs: ["row"],
  template: "<b>{{ row.label }}</b><i>{{ row.tags.join() }}</i>",
})(Row);

class List {}
Component({
  selector: "app-list",
  imports: [Row],
  inputs: ["rows"],
  template: '<ul>@for (row of rows; track row.id) { <li [row]="row"></li> }</ul>',
})(List);

window.ready = createApplication({ providers: [provideZonelessChangeDetection()] }).then(({ injector }) => {
  const list = createComponent(List, { environmentInjector: injector, hostElement: container });
  showRowsWith((rows) => {
    list.setInput("rows", rows);
    list.changeDetectorRef.detectChanges();
  });
});
