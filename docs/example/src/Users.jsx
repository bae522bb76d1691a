import { useEffect, useState } from "react";
import { subscribe } from "./network.js";

function loadUsers() {
  return Array.from({ length: 2000 }, (_, id) => ({ id, name: `User ${id + 1}` }));
}

export function Users() {
  const [users] = useState(loadUsers);
  const [isOnline, setOnline] = useState(true);
  useEffect(() => {
    subscribe((online) => setOnline(online));
  }, []);
  return (
    <ul>
      {users.slice(0, 5).map((user) => (
        <li key={user.id}>
          {user.name}
          <button type="button" disabled={!isOnline} onClick={() => alert(`1 of ${users.length} invited`)}>
            Invite
          </button>
        </li>
      ))}
    </ul>
  );
}
