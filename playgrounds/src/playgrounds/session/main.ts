import { Session } from "electrobun/bun";
import { definePlayground } from "../../shared/playground.ts";

const url = "http://localhost/";

export const session = definePlayground(
  { id: "session", title: "Session", summary: "Cookies and storage per partition" },
  ({ log, show }) => {
    const jars = { work: Session.fromPartition("persist:work").cookies, guest: Session.fromPartition("guest").cookies };

    function list(event: string) {
      const counts = Object.entries(jars).map(([id, jar]) => {
        const cookies = jar.get({ url }).map(({ name, value }) => `${name}=${value}`);
        show(id, cookies.join("\n") || "None");
        return `${id} has ${cookies.length}`;
      });
      log(`${event}: ${counts.join(", ")}`);
    }

    return {
      signIn() {
        jars.work.set({ name: "user", value: "demo", domain: "localhost", path: "/" });
        list("Signed in");
      },
      signOut() {
        jars.work.remove(url, "user");
        list("Signed out");
      },
    };
  },
);
