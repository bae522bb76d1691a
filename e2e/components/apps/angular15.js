import "@angular/compiler";
import { NgIf } from "@angular/common";
import { Component, createComponent, ElementRef, inject } from "@angular/core";
import { createApplication } from "@angular/platform-browser";
import { STARTERS } from "./leaks.js";

/* It has neither `@if` nor `DestroyRef`, which the app for later versions uses. */

class Widget {
  element = inject(ElementRef).nativeElement;
  ngOnInit() {
    note("load", "Widget", this.element);
    this.stop = STARTERS.listener(this.element);
  }
  ngOnDestroy() {
    note("unload", "Widget", this.element);
    if (this.isTidy) this.stop();
  }
}
Component({ standalone: true, selector: "app-widget", inputs: ["isTidy"], template: "" })(Widget);

class Board {}
Component({
  standalone: true,
  selector: "app-board",
  imports: [NgIf, Widget],
  template: `<app-widget id="w" *ngIf="isShown" [isTidy]="isTidy" />`,
})(Board);

let board;
export async function visit(isTidy) {
  const hostElement = document.getElementById("host");
  board ??= createComponent(Board, {
    environmentInjector: (await createApplication()).injector,
    hostElement,
  });
  for (const isShown of [true, false]) {
    Object.assign(board.instance, { isShown, isTidy });
    board.changeDetectorRef.detectChanges();
    await tick();
  }
}
