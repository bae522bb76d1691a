// Counts the pages of an attachment. Each document gets a worker, which only destroy() ends.
import { GlobalWorkerOptions, getDocument } from "pdfjs-dist";

GlobalWorkerOptions.workerSrc = "pdf.worker.js";
const PDF = `%PDF-1.1
1 0 obj<</Type/Catalog/Pages 2 0 R>>endobj
2 0 obj<</Type/Pages/Kids[3 0 R]/Count 1>>endobj
3 0 obj<</Type/Page/Parent 2 0 R/MediaBox[0 0 20 20]>>endobj
trailer<</Root 1 0 R>>`;

async function countPages(destroys) {
  const task = getDocument({ data: new TextEncoder().encode(PDF), verbosity: 0 });
  const { numPages } = await task.promise;
  if (destroys) await task.destroy();
  return numPages;
}

export function start({ destroys }) {
  window.ready = Promise.resolve();
  window.step = async () => {
    document.getElementById("app").textContent = await countPages(destroys);
  };
}
