package kombridge.importer;

import kombridge.kom.ConfNo;

/**
 * An address that takes mail.
 *
 * @param request empty if the mail is to become a text; else what the gateway is to do with it
 */
public record Recipient(ConfNo conference, String request) {}
