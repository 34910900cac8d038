package kombridge.mime;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.poi.hmef.Attachment;
import org.apache.poi.hmef.HMEFMessage;
import org.apache.poi.hmef.attribute.MAPIAttribute;
import org.apache.poi.hmef.attribute.MAPIRtfAttribute;
import org.apache.poi.hmef.attribute.MAPIStringAttribute;
import org.apache.poi.hmef.attribute.TNEFAttribute;
import org.apache.poi.hmef.attribute.TNEFProperty;
import org.apache.poi.hsmf.datatypes.MAPIProperty;
import org.jspecify.annotations.Nullable;

/**
 * What Outlook packed into a {@code winmail.dat}.
 *
 * @param whole false if it holds something more, so that it must be kept as it came too
 */
record Tnef(String body, List<Part.File> files, boolean whole) {
  private static final byte[] SIGNATURE = {0x78, (byte) 0x9f, 0x3e, 0x22};

  static {
    // POI logs through Log4j, which would complain on standard error that nothing implements it.
    System.setProperty("log4j.provider", "org.apache.logging.log4j.simple.internal.SimpleProvider");
    System.setProperty("org.apache.logging.log4j.simplelog.level", "OFF");
  }

  static boolean startsLikeOne(byte[] start) {
    return Arrays.equals(start, SIGNATURE);
  }

  /** Empty if the data is damaged. */
  static Optional<Tnef> read(byte[] data) {
    try {
      return Optional.of(Reader.read(data));
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }

  /** A class of its own, so that POI is loaded only for mail that needs it. */
  private static final class Reader {
    static Tnef read(byte[] data) throws IOException {
      HMEFMessage message = new HMEFMessage(new ByteArrayInputStream(data));
      List<Part.File> files = new ArrayList<>();
      boolean whole = true;
      for (Attachment attachment : message.getAttachments()) {
        TNEFAttribute content = attachment.getAttribute(TNEFProperty.ID_ATTACHDATA);
        whole &= content != null && attachment.getMAPIAttribute(MAPIProperty.ATTACH_DATA) == null;
        if (content != null) {
          String name =
              text(attachment.getMAPIAttribute(MAPIProperty.ATTACH_LONG_FILENAME))
                  .or(() -> text(attachment.getAttribute(TNEFProperty.ID_ATTACHTITLE)))
                  .orElse("");
          files.add(Part.File.named(Entity.baseName(name), content.getData()));
        }
      }
      String body =
          text(message.getMessageAttribute(TNEFProperty.ID_BODY))
              .or(() -> text(message.getMessageMAPIAttribute(MAPIProperty.BODY)))
              .or(
                  () ->
                      text(message.getMessageMAPIAttribute(MAPIProperty.BODY_HTML))
                          .map(HtmlText::render))
              .orElse("");
      if (body.isBlank()
          && message.getMessageMAPIAttribute(MAPIProperty.RTF_COMPRESSED)
              instanceof MAPIRtfAttribute rtf) {
        files.add(Part.File.named("message.rtf", rtf.getData()));
      }
      return new Tnef(Plain.text(body), files, whole && !(files.isEmpty() && body.isBlank()));
    }

    private static Optional<String> text(@Nullable TNEFAttribute attribute) {
      return Optional.ofNullable(attribute).map(found -> Charsets.decode(found.getData(), ""));
    }

    private static Optional<String> text(@Nullable MAPIAttribute attribute) {
      return Optional.ofNullable(attribute)
          .map(
              found ->
                  found instanceof MAPIStringAttribute string
                      ? string.getDataString()
                      : Charsets.decode(found.getData(), ""));
    }
  }
}
