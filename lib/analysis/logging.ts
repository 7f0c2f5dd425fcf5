const LOGGER =
  /^double:[#_]?(log|\w*[lL]ogg(er|ing)\w*)\/(log|info|debug|verbose|trace|warn|error)$/;

/** Whether the function that a sample's key names writes to a log. */
export function isLogging(key: string): boolean {
  return key.startsWith("global:console.") || LOGGER.test(key);
}
