package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.poi.hmef.Attachment;
import org.apache.poi.hmef.HMEFMessage;
import org.apache.poi.hmef.attribute.MAPIAttribute;
import org.apache.poi.hmef.attribute.MAPIRtfAttribute;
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

  /** Empty if the data is damaged. Must be called within a {@link Budget#attempt}. */
  static Optional<Tnef> read(byte[] data, Budget budget) {
    try {
      return Optional.of(Reader.read(data, budget));
    } catch (Budget.Exhausted e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      return Optional.empty();
    }
  }

  /** A class of its own, so that POI is loaded only for mail that needs it. */
  private static final class Reader {
    /** An OLE object or another Outlook item, which only Outlook can open. */
    private static final int OBJECT = 0x0d;

    private static final int UNICODE = 0x1f;
    private static final Map<Integer, String> PAGES =
        Map.ofEntries(
            Map.entry(936, "gbk"),
            Map.entry(20866, "koi8-r"),
            Map.entry(21866, "koi8-u"),
            Map.entry(50220, "iso-2022-jp"),
            Map.entry(51932, "euc-jp"),
            Map.entry(51949, "euc-kr"));

    static {
      // POI's own limit is 1 MB, and the caller has limited the whole.
      MAPIAttribute.setMaxRecordLength(20_000_000);
    }

    static Tnef read(byte[] data, Budget budget) throws IOException {
      int sound = TnefFrames.soundLength(data, budget);
      HMEFMessage message = new HMEFMessage(new ByteArrayInputStream(data, 0, sound));
      String charset =
          Optional.ofNullable(message.getMessageAttribute(TNEFProperty.ID_OEMCODEPAGE))
              .map(page -> codePage(page.getData()))
              .orElse("");
      List<Part.File> files = new ArrayList<>();
      boolean whole = data.length - sound < TnefFrames.FRAME;
      for (Attachment attachment : message.getAttachments()) {
        Optional<byte[]> content = content(attachment);
        whole &= content.isPresent();
        String name =
            text(attachment.getMAPIAttribute(MAPIProperty.ATTACH_LONG_FILENAME), charset)
                .or(() -> text(attachment.getAttribute(TNEFProperty.ID_ATTACHTITLE), charset))
                .or(() -> text(attachment.getMAPIAttribute(MAPIProperty.ATTACH_FILENAME), charset))
                .orElse("");
        content.ifPresent(bytes -> files.add(Part.File.named(Entity.baseName(name), bytes)));
      }
      String htmlCharset =
          Optional.ofNullable(message.getMessageMAPIAttribute(MAPIProperty.INTERNET_CPID))
              .map(page -> codePage(page.getData()))
              .orElse(charset);
      Optional<String> body =
          text(message.getMessageAttribute(TNEFProperty.ID_BODY), charset)
              .or(() -> text(message.getMessageMAPIAttribute(MAPIProperty.BODY), charset));
      Optional<String> html =
          body.isPresent()
              ? Optional.empty()
              : text(message.getMessageMAPIAttribute(MAPIProperty.BODY_HTML), htmlCharset);
      if (html.isPresent()) {
        body = budget.attempt(() -> HtmlText.render(html.get(), budget));
        if (body.isEmpty()) {
          files.add(Part.File.named("message.html", html.get().getBytes(StandardCharsets.UTF_8)));
        }
      } else if (body.isEmpty()
          && message.getMessageMAPIAttribute(MAPIProperty.RTF_COMPRESSED)
              instanceof MAPIRtfAttribute rtf) {
        body = budget.attempt(() -> RtfText.render(rtf.getData(), budget)).flatMap(read -> read);
        if (body.isEmpty() || new String(rtf.getData(), ISO_8859_1).contains("\\pict")) {
          files.add(Part.File.named("message.rtf", rtf.getData()));
        }
      }
      budget.holdText(html.isPresent() ? 0 : body.map(String::length).orElse(0));
      return new Tnef(
          Plain.text(body.orElse("")), files, whole && (!files.isEmpty() || body.isPresent()));
    }

    /**
     * A file is in an attribute of its own, or else in a property. An object has only a stand-in.
     */
    private static Optional<byte[]> content(Attachment attachment) {
      MAPIAttribute property = attachment.getMAPIAttribute(MAPIProperty.ATTACH_DATA);
      if (property != null) {
        return property.getType() == OBJECT ? Optional.empty() : Optional.of(property.getData());
      }
      return Optional.ofNullable(attachment.getAttribute(TNEFProperty.ID_ATTACHDATA))
          .map(TNEFAttribute::getData);
    }

    /** The label for a Windows code page. */
    private static String codePage(byte[] number) {
      int page = number.length < 2 ? 0 : (number[0] & 0xff) | (number[1] & 0xff) << 8;
      return page / 100 == 285 || page / 100 == 286
          ? "iso-8859-" + (page - 28590)
          : PAGES.getOrDefault(page, "cp" + page);
    }

    private static Optional<String> text(@Nullable TNEFAttribute attribute, String charset) {
      return Optional.ofNullable(attribute)
          .flatMap(found -> words(Charsets.decode(found.getData(), charset)));
    }

    /** POI reads every 8-bit string as Western. */
    private static Optional<String> text(@Nullable MAPIAttribute attribute, String charset) {
      return Optional.ofNullable(attribute)
          .flatMap(
              found ->
                  words(
                      found.getType() == UNICODE
                          ? new String(found.getData(), StandardCharsets.UTF_16LE)
                          : Charsets.decode(found.getData(), charset)));
    }

    private static Optional<String> words(String text) {
      return Optional.of(text.replace("\0", "")).filter(words -> !words.isBlank());
    }
  }
}
