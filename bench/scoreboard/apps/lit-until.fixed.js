import "./lit-until.js";
