// A CDK tree that stays on the page while its rows are shown and hidden.
import "@angular/compiler";
import { CdkTreeModule } from "@angular/cdk/tree";
import { Component, provideZonelessChangeDetection, signal } from "@angular/core";
import { bootstrapApplication } from "@angular/platform-browser";

const folder = { title: "Invoices" };
const rows = signal([]);

const Explorer = Component({
  selector: "#app",
  imports: [CdkTreeModule],
  template: `<cdk-tree [dataSource]="rows()" [childrenAccessor]="childrenOf">
    <cdk-tree-node *cdkTreeNodeDef="let row">{{row.title}}</cdk-tree-node>
  </cdk-tree>`,
})(
  class Explorer {
    rows = rows;
    childrenOf = () => [];
  },
);

window.ready = bootstrapApplication(Explorer, { providers: [provideZonelessChangeDetection()] }).then(
  (app) => {
    window.step = async () => {
      rows.set([folder]);
      await app.whenStable();
      rows.set([]);
      await app.whenStable();
    };
  },
);
