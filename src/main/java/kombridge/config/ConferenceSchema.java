package kombridge.config;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import kombridge.kom.ConfNo;

/** The settings in the {@code [[conference]]} tables. */
final class ConferenceSchema {
  private static final Form<String> ADDRESS =
      Form.matching(
              "a local part of at most 24 ASCII letters, digits, dots and dashes that is not a"
                  + " number, such as \"dev\"",
              "(?![pP]?\\d+$)(?=.{1,24}$)\\w[\\w-]*(\\.[\\w-]+)*")
          .map(address -> address.toLowerCase(Locale.ROOT));

  private static final Form<String> LIST_ID =
      Form.text(
          "a List-Id such as \"club.lists.example.org\"",
          text ->
              Optional.of(Addresses.bare(text))
                  .filter(id -> id.length() <= 255 && id.matches("[\\w+=-]++(\\.[\\w+=-]++)++")));

  private ConferenceSchema() {}

  static List<Conference> conferences(
      List<Section> tables, String domain, Optional<Account> mailbox) {
    OwnAddresses own = new OwnAddresses(domain, mailbox, List.of());
    UnaryOperator<String> shortest =
        address -> own.unaliased(address).orElse(Addresses.comparable(address));
    List<Conference> conferences = new ArrayList<>();
    Set<Object> taken = new HashSet<>();
    for (Section table : tables) {
      Conference conference = conference(table, shortest);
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
      if (conference
          .identity()
          .listId()
          .filter(id -> !taken.add("<" + id.toLowerCase(Locale.ROOT)))
          .isPresent()) {
        table.complain("list-id", "another conference has this List-Id");
      }
      conferences.add(conference);
    }
    for (int i = 0; i < tables.size(); i++) {
      Section table = tables.get(i);
      Conference conference = conferences.get(i);
      for (String alias : conference.identity().aliases()) {
        clash(alias, conference, conferences, shortest, mailbox)
            .ifPresent(other -> table.complain("aliases", alias + " clashes with " + other));
      }
    }
    return List.copyOf(conferences);
  }

  /** What else takes mail at the alias, or at a form of it such as {@code ALIAS+owner}. */
  private static Optional<String> clash(
      String alias,
      Conference own,
      List<Conference> all,
      UnaryOperator<String> shortest,
      Optional<Account> mailbox) {
    Predicate<String> overlaps =
        name ->
            Identity.request(alias, name).isPresent() || Identity.request(name, alias).isPresent();
    if (alias.matches("(postmaster|abuse)(@.*)?")) {
      return Optional.of("the postmaster's address");
    }
    if (Identity.withPlus(alias).matches("p?\\d+(\\+[^@]*)?")) {
      return Optional.of("the address that a conference has by its number");
    }
    if (mailbox
        .map(account -> Addresses.comparable(account.address()))
        .filter(overlaps)
        .isPresent()) {
      return Optional.of("the mailbox's own address");
    }
    for (Conference other : all) {
      if (other.list().map(shortest).filter(overlaps).isPresent()) {
        return Optional.of("the list that conference " + other.number() + " mirrors");
      }
      if (Stream.concat(Stream.of(other.address()), other.identity().aliases().stream())
          .filter(name -> !(other.equals(own) && name.equals(alias)))
          .anyMatch(overlaps)) {
        return Optional.of("an address of conference " + other.number());
      }
    }
    return Optional.empty();
  }

  private static Identity identity(Section table, UnaryOperator<String> shortest) {
    Form<String> alias =
        Form.text(
            "a local part such as \"club\", or an address such as \"club@lists.example.org\"",
            text ->
                (text.contains("@")
                        ? Addresses.mailbox(text).map(shortest)
                        : Optional.of(text.toLowerCase(Locale.ROOT)))
                    .filter(
                        name ->
                            name.contains("@")
                                || name.matches("(?=.{1,64}$)\\w[\\w-]*(\\.[\\w-]+)*")));
    return new Identity(
        table.list("aliases", alias).stream().distinct().toList(), table.get("list-id", LIST_ID));
  }

  private static Conference conference(Section table, UnaryOperator<String> shortest) {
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
        table.get("announce", Schema.CHAT_NAME),
        identity(table, shortest));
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
        table.get("digest-size", Form.SIZE).orElse(Hosting.DEFAULT.digestSize()),
        table.get("reply-to-all", Form.FLAG).orElse(false),
        table.get("send-after", Form.DELAY).orElse(Duration.ZERO),
        table.get("members-may-post", Form.FLAG).orElse(false));
  }
}
