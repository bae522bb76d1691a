import "./ng-tree.js";
