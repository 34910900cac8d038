package kombridge.importer;

import java.io.IOException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.mime.Headers;
import kombridge.store.ExportIds;
import kombridge.store.Served;
import kombridge.store.Stamps;
import kombridge.store.Store;

/** Recognises the gateway's own mail when it comes back, and mail that has come through a list. */
final class Echoes {
  private static final Pattern ADDRESS = Pattern.compile("[\\w.+=-]++(?:@[\\w.-]++)?");

  /** Why a mail is an echo, and the text that it is an echo of, if that can be told. */
  record Echo(String sign, Optional<TextNo> text) {}

  private final Store store;

  Echoes(Store store) {
    this.store = store;
  }

  Optional<Echo> find(ParsedMail draft, ConferenceCache survey) throws IOException {
    Headers headers = draft.mail().headers();
    Optional<Long> stamped =
        headers.texts(Stamps.LOOP_HEADER).stream()
            .flatMap(value -> store.stamps().verify(Stamps.Use.LOOP, value).stream())
            .findFirst();
    if (stamped.isPresent()) {
      return Optional.of(new Echo("loop header", TextNo.parse(stamped.get().toString())));
    }
    for (String id : draft.names().own()) {
      Optional<TextNo> text =
          id.contains(".kombridge.")
              ? ExportIds.of(store.stamps(), store.config(), survey.serverItems()).verified(id)
              : Optional.empty();
      if (text.isPresent()) {
        return Optional.of(new Echo("Message-ID", text));
      }
    }
    String domain = store.config().mail().domain();
    if (words(headers, "List-Id").anyMatch(id -> isOurs(id, "." + domain))) {
      return Optional.of(new Echo("List-Id", Optional.empty()));
    }
    if (headers.mailboxes("From").stream()
        .anyMatch(from -> isOurs(from.address().toLowerCase(Locale.ROOT), "@" + domain))) {
      return Optional.of(
          new Echo(
              "From",
              draft.entry().targets().stream()
                  .flatMap(
                      target ->
                          store.outbox().latestWithin(target, headers.text("Subject")).stream())
                  .findFirst()));
    }
    return Optional.empty();
  }

  private boolean isOurs(String name, String ending) {
    if (!name.endsWith(ending)) {
      return false;
    }
    String local = name.substring(0, name.length() - ending.length()).split("\\+", 2)[0];
    return store.served().at(local).isPresent()
        || Served.numberIn(local).filter(store.served()::isAnswerable).isPresent();
  }

  /** Whether the mail has come through the outside list that the conference mirrors. */
  boolean cameViaList(Headers headers, ConfNo conference) {
    return store
        .served()
        .get(conference)
        .flatMap(Conference::list)
        .map(list -> list.toLowerCase(Locale.ROOT))
        .filter(
            list ->
                words(headers, "List-Id").anyMatch(list.replace('@', '.')::equals)
                    || Stream.of(
                            "List-Post", "X-BeenThere", "X-Mailing-List", "Mailing-List", "X-Loop")
                        .flatMap(name -> words(headers, name))
                        .anyMatch(list::equals)
                    // A list's ID need not resemble its address.
                    || (headers.has("List-Id")
                        && !headers.has("List-Post")
                        && Stream.of("To", "Cc")
                            .flatMap(name -> words(headers, name))
                            .anyMatch(list::equals)))
        .isPresent();
  }

  private static Stream<String> words(Headers headers, String name) {
    return headers.texts(name).stream()
        .flatMap(value -> ADDRESS.matcher(value.toLowerCase(Locale.ROOT)).results())
        .map(MatchResult::group);
  }
}
