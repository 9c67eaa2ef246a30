import { Failure } from "../../base/failure.ts";

/** Parses the value of `--farm`. The error does not quote the text, since that may hold a password. */
export function parseFarm(text: string): URL {
  const url = URL.canParse(text) ? new URL(text) : undefined;
  const isRedis = url && /^rediss?:$/.test(url.protocol) && url.hostname;
  if (isRedis && /^(\/\d*)?$/.test(url.pathname) && !url.hash) return url;
  throw new Failure(
    "--farm must be an address such as redis://host:6379, or redis://:password@host, with any / # or ? in the password written as %2F, %23 or %3F.",
  );
}

export const addressWithoutLogin = ({ protocol, hostname, port }: URL): string =>
  `${protocol}//${hostname}:${port || 6379}`;

/** The address for a command that the user is told to type, with USER and PASSWORD in place of the login. */
export function addressWithPlaceholders(url: URL): string {
  const login = url.password ? `${url.username && "USER"}:PASSWORD@` : "";
  return addressWithoutLogin(url).replace("//", `//${login}`) + url.pathname;
}
