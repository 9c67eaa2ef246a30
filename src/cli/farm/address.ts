import { Failure } from "../../base/failure.ts";

/** The text is never quoted, since it may hold a password. */
export function parseFarm(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  if (url && /^rediss?:$/.test(url.protocol) && url.hostname && /^(\/\d*)?$/.test(url.pathname) && !url.hash)
    return url;
  throw new Failure(
    "--farm must be an address such as redis://host:6379, or redis://:password@host, with any / # or ? in the password written as %2F, %23 or %3F.",
  );
}

export const shownAddress = ({ protocol, hostname, port }: URL): string => `${protocol}//${hostname}:${port || 6379}`;

/** To be typed, with words in place of the secrets. */
export function addressToType(url: URL): string {
  const login = url.password ? `${url.username && "USER"}:PASSWORD@` : "";
  return shownAddress(url).replace("//", `//${login}`) + url.pathname;
}
