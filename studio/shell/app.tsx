import { Dialogs } from "../dialogs/dialogs.tsx";
import { StatusBar } from "../meters/status-bar.tsx";
import { MessageList } from "./message-list.tsx";
import { PageHost } from "./page-host.tsx";
import { PAGES } from "./pages.ts";
import { TopBar } from "./top-bar.tsx";

export function App() {
  return (
    <>
      <TopBar />
      {PAGES.map((page) => (
        <PageHost key={page.id} page={page} />
      ))}
      <StatusBar />
      <MessageList />
      <Dialogs />
    </>
  );
}
