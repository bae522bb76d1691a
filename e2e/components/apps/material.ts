import "@angular/compiler";
import { Component, DestroyRef, inject, provideZoneChangeDetection } from "@angular/core";
import { takeUntilDestroyed } from "@angular/core/rxjs-interop";
import { FormControl, ReactiveFormsModule } from "@angular/forms";
import { MatButtonModule } from "@angular/material/button";
import { MatDialog, MatDialogModule } from "@angular/material/dialog";
import { MatInputModule } from "@angular/material/input";
import { MatMenuModule } from "@angular/material/menu";
import { MatSelectModule } from "@angular/material/select";
import { MatTableModule } from "@angular/material/table";
import { MatTabsModule } from "@angular/material/tabs";
import { MatTooltipModule } from "@angular/material/tooltip";
import { bootstrapApplication } from "@angular/platform-browser";
import { provideRouter, RouterLink, RouterOutlet, withHashLocation } from "@angular/router";
import { fromEvent } from "rxjs";

@Component({
  imports: [MatTableModule, MatTooltipModule],
  template: `<table mat-table [dataSource]="people">
    <ng-container matColumnDef="name"><td mat-cell *matCellDef="let name" matTooltip="May edit">{{ name }}</td></ng-container>
    <tr mat-row *matRowDef="let row; columns: ['name']"></tr>
  </table>`,
})
export class People {
  people = Array.from({ length: 10 }, (_, index) => `Person ${index}`);
  width = 0;
  readonly #destroyed = inject(DestroyRef);

  ngOnInit(): void {
    fromEvent(window, "resize")
      .pipe(takeUntilDestroyed(this.#destroyed))
      .subscribe(() => {
        this.width = innerWidth;
      });
  }
}

@Component({
  imports: [MatInputModule, MatSelectModule, ReactiveFormsModule],
  template: `<mat-form-field><mat-label>Name</mat-label><input matInput [formControl]="name" /></mat-form-field>
    <mat-form-field><mat-label>Role</mat-label>
      <mat-select><mat-option value="1">Reader</mat-option><mat-option value="2">Owner</mat-option></mat-select>
    </mat-form-field>`,
})
export class Profile {
  name = new FormControl("");

  constructor() {
    // It needs no unsubscribing: the control goes with the component.
    this.name.valueChanges.subscribe(() => this.name.markAsTouched());
  }
}

@Component({
  imports: [MatButtonModule, MatDialogModule],
  template: "<button matButton mat-dialog-close>OK</button>",
})
export class Details {}

@Component({
  imports: [MatButtonModule, MatMenuModule, MatTabsModule],
  template: `<mat-tab-group><mat-tab label="Daily">Days</mat-tab><mat-tab label="Weekly">Weeks</mat-tab></mat-tab-group>
    <button matButton [matMenuTriggerFor]="menu">Export</button>
    <mat-menu #menu="matMenu"><button mat-menu-item>CSV</button></mat-menu>
    <button matButton (click)="showDetails()">Details</button>`,
})
export class Reports {
  readonly #dialog = inject(MatDialog);

  showDetails(): void {
    this.#dialog.open(Details);
  }
}

@Component({
  selector: "#host",
  imports: [RouterLink, RouterOutlet],
  template: `@for (page of ["people", "profile", "reports"]; track page) { <a [routerLink]="page">{{ page }}</a> }<router-outlet />`,
})
export class Shell {}

const routes = Object.entries({ people: People, profile: Profile, reports: Reports }).map(
  ([path, component]) => ({ path, component }),
);
bootstrapApplication(Shell, {
  providers: [provideZoneChangeDetection(), provideRouter(routes, withHashLocation())],
});
