const HEADER = [0, 97, 115, 109, 1, 0, 0, 0];

/** An expression for the exports of a new instance of a module with these sections. */
function exportsOf(...sections: number[]): string {
  return `new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array([${[...HEADER, ...sections]}]))).exports`;
}

/** `(table (export "t") 2 funcref)` */
export const EXPORTED_TABLE = `${exportsOf(4, 4, 1, 112, 0, 2, 7, 5, 1, 1, 116, 1, 0)}.t`;

/** `(type $f (func (param i32))) (table (export "t") 2 (ref null $f))` */
export const TYPED_TABLE = `${exportsOf(1, 5, 1, 96, 1, 127, 0, 4, 5, 1, 99, 0, 0, 2, 7, 5, 1, 1, 116, 1, 0)}.t`;
