import type { ComponentType } from "preact";
import { useErrorBoundary, useLayoutEffect, useRef, useState } from "preact/hooks";
import { useStudio, useValue } from "../controls/index.ts";
import { messageOf } from "../model/basics.ts";
import type { Arrival, Page, PageProps } from "../pages/page.ts";

/** Loads a page when it is first shown, and keeps it. A page that fails leaves the others working. */
export function PageHost({ page }: { page: Page & { id: string } }) {
  const studio = useStudio();
  const shown = useValue(studio.page);
  const active = shown.id === page.id;
  const [loaded, setLoaded] = useState<{ View?: ComponentType<PageProps>; failure?: unknown }>({});
  const [crash, retry] = useErrorBoundary((error) => reportError(error));
  const ref = useRef<HTMLElement>(null);
  const arrival = useRef<Arrival | undefined>(undefined);
  if (active && shown.arrival) arrival.current = shown.arrival;
  const { View, failure = crash } = loaded;

  useLayoutEffect(() => {
    if (!active) return;
    if (!View)
      page.load().then(
        (module) => setLoaded({ View: module.default }),
        (error) => setLoaded({ failure: error }),
      );
    else if (!ref.current!.contains(document.activeElement)) {
      (ref.current!.querySelector<HTMLElement>("[data-home]") ?? ref.current!).focus({ preventScroll: true });
    }
  }, [active, View]);

  return (
    <main ref={ref} class="page" hidden={!active} data-scope={page.id} aria-label={page.title} tabIndex={-1}>
      {failure ? (
        <p class="empty" role="alert">
          This page has failed: {messageOf(failure)}
          <button type="button" onClick={crash ? retry : () => location.reload()}>
            Try again
          </button>
        </p>
      ) : (
        View && <View studio={studio} active={active} arrival={arrival.current} />
      )}
    </main>
  );
}
