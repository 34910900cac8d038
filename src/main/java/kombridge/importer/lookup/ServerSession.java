package kombridge.importer.lookup;

import kombridge.kom.Boot;
import kombridge.kom.Connection;

/**
 * What holds for as long as one connection to lyskomd lasts.
 *
 * @param number the server's number for the session
 * @param textLimit the size of the largest text, in bytes
 */
public record ServerSession(Connection kom, Boot boot, int number, int textLimit) {}
