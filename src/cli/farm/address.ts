import { Failure } from "../../base/failure.ts";

/** The scheme, the login and the rest. The login runs to the last @ before any options, such as `?family=6`. */
const ADDRESS = /^(rediss?:\/\/)(?:((?:(?!\?\w+=).)*)@)?(.*)$/is;

/** Text that is not valid percent-encoding, such as `50%off`, is meant as it stands. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/**
 * Parses the value of `--farm` into a URL whose login is properly encoded. The error does not quote the text, since
 * that may hold a password.
 */
export function parseFarm(text: string): URL {
  const [, scheme = "", login = "", rest = ""] = ADDRESS.exec(text.trim()) ?? [];
  const url = URL.canParse(scheme + rest) ? new URL(scheme + rest) : undefined;
  // An @ in an option other than the login means that a password was taken for the host and its options.
  const hasStrayLogin = [...(url?.searchParams ?? [])].some(
    ([name, value]) => !/^(username|password)$/.test(name) && (name + value).includes("@"),
  );
  if (!url?.hostname || !/^(\/\d*)?$/.test(url.pathname) || url.hash || hasStrayLogin)
    throw new Failure(
      "--farm must be an address such as redis://host:6379, or redis://:password@host, with any ? in the password written as %3F.",
    );
  const [username = "", ...password] = login.split(":");
  url.username = encodeURIComponent(decoded(username));
  url.password = encodeURIComponent(decoded(password.join(":")));
  return url;
}

export const passwordOf = (url: URL): string => decoded(url.password) || (url.searchParams.get("password") ?? "");

export const addressWithoutLogin = ({ protocol, hostname, port, pathname }: URL): string =>
  `${protocol}//${hostname}:${port || 6379}${pathname.length > 1 ? pathname : ""}`;

/** The address for a command that the user is told to type, with USER and PASSWORD in place of the login. */
export function addressWithPlaceholders(url: URL): string {
  const login = passwordOf(url) ? `${url.username && "USER"}:PASSWORD@` : "";
  return addressWithoutLogin(url).replace("//", `//${login}`);
}

/** Hides the login of any Redis address among the arguments, in a message that may quote them. */
export function withoutLogins(message: string, args: readonly string[]): string {
  const logins = args.flatMap((argument) => /rediss?:\/\/(.+@)/is.exec(argument)?.[1] ?? []);
  return logins.reduce((text, login) => text.replaceAll(`/${login}`, "/…@"), message);
}
