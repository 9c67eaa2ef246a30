let source: EventSource | undefined;

/**
 * Listens to an event from the command's local server. All listeners share one connection, since a browser allows only
 * six connections to a server. On a static site there is no such server, and the listener is never called.
 */
export function onServerEvent(name: string, listener: (data: string) => void, signal?: AbortSignal): void {
  if (!document.querySelector('meta[name="escapement-server"]')) return;
  source ??= new EventSource(location.hash.includes("output") ? "events?follows" : "events");
  source.addEventListener(name, ({ data }) => listener(data), { signal });
}
