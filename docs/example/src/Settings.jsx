import { useEffect, useState } from "react";
import { subscribe } from "./network.js";

export function Settings() {
  const [isOnline, setOnline] = useState(true);
  useEffect(() => subscribe(setOnline), []);
  return <p>{isOnline ? "Changes are saved as you make them." : "Changes wait until you are online."}</p>;
}
