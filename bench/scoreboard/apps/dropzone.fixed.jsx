import { useEffect, useState } from "react";
import { useDropzone } from "react-dropzone";
import { start } from "./dropzone.jsx";

function Upload() {
  const [link, setLink] = useState(null);
  const { getRootProps, getInputProps } = useDropzone({
    onDrop: ([file]) => setLink(URL.createObjectURL(file)),
  });
  useEffect(() => () => link && URL.revokeObjectURL(link), [link]);
  return (
    <div {...getRootProps()}>
      <input {...getInputProps()} />
      {link && <a href={link}>Preview</a>}
    </div>
  );
}
start(Upload);
