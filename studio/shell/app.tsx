import { CommandButton, useStudio, useValue } from "../controls/index.ts";
import { MessageList } from "./message-list.tsx";
import { PageHost } from "./page-host.tsx";
import { PAGES } from "./pages.ts";

export function App() {
  const shown = useValue(useStudio().page);
  return (
    <>
      <header class="toolbar top-bar">
        <nav class="tabs" aria-label="Pages">
          {PAGES.map(({ id, title }) => (
            <CommandButton key={id} id={`page.${id}`} pressed={id === shown.id}>
              {title}
            </CommandButton>
          ))}
        </nav>
      </header>
      {PAGES.map((page) => (
        <PageHost key={page.id} page={page} />
      ))}
      <MessageList />
    </>
  );
}
