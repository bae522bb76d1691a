import "../../../playground/specimens/directive/install.ts";
