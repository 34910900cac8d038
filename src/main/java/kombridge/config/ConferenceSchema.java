package kombridge.config;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import kombridge.kom.ConfNo;

/** The settings in the {@code [[conference]]} tables. */
final class ConferenceSchema {
  private static final Form<String> ADDRESS =
      Form.matching(
              "a local part of at most 24 ASCII letters, digits, dots and dashes that is not a"
                  + " number, such as \"dev\"",
              "(?![pP]?\\d+$)(?=.{1,24}$)\\w[\\w-]*(\\.[\\w-]+)*")
          .map(address -> address.toLowerCase(Locale.ROOT));

  private ConferenceSchema() {}

  static List<Conference> conferences(List<Section> tables, String domain) {
    List<Conference> conferences = new ArrayList<>();
    Set<Object> taken = new HashSet<>();
    for (Section table : tables) {
      Conference conference = conference(table);
      if (!conference.number().equals(ConfNo.NONE) && !taken.add(conference.number())) {
        table.complain("number", "another conference has the number " + conference.number());
      }
      if (table.has("address") && !taken.add(conference.address())) {
        table.complain("address", "another conference has the address " + conference.address());
      }
      if (conference
          .list()
          .filter(list -> list.equalsIgnoreCase(conference.address() + "@" + domain))
          .isPresent()) {
        table.complain("list", "expected the outside list's address, not the conference's own");
      }
      conferences.add(conference);
    }
    return List.copyOf(conferences);
  }

  private static Conference conference(Section table) {
    ConfNo number = table.require("number", Form.CONF_NO, ConfNo.NONE);
    return new Conference(
        number,
        table.get("address", ADDRESS).orElse(number.toString()),
        table.get("list", Form.MAILBOX),
        table.list("subscribers", Form.MAILBOX),
        table.get("citation", Form.oneOf(Citation.class)).orElse(Citation.NONE),
        table.get("footer", Form.TEXT).orElse(""),
        table.get("subscribe-by-mail", Form.FLAG).orElse(false),
        table.get("subscribers-only", Form.FLAG).orElse(false),
        table.get("pass-on", Form.FLAG).orElse(true),
        table.get("sender", Schema.RECEIVER),
        table.list("allow", Form.PATTERN),
        table.list("deny", Form.PATTERN),
        table.get("denied-to", Form.CONF_NO),
        table.get("off-list", Form.oneOf(OffList.class)).orElse(OffList.CONFERENCE),
        table.get("tidy", Form.FLAG),
        hosting(table),
        table.get("announce", Schema.CHAT_NAME));
  }

  private static Hosting hosting(Section table) {
    return new Hosting(
        table
            .get("reply-to", Form.oneOf(List.of("list", "author")))
            .filter("author"::equals)
            .isPresent(),
        table.get("subject-prefix", Schema.LINE).orElse("").strip(),
        table
            .get("pass-on-from", Form.oneOf(List.of("subscribers", "anyone")))
            .filter("anyone"::equals)
            .isPresent(),
        table.get("moderated", Form.FLAG).orElse(false),
        table.get("digest-size", Form.SIZE).orElse(Hosting.DEFAULT.digestSize()));
  }
}
