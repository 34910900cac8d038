package kombridge.tidy;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.config.Conference;
import kombridge.kom.TextNo;
import kombridge.mime.Budget;
import kombridge.mime.Headers;
import kombridge.mime.Mail;
import kombridge.mime.Part;
import kombridge.wording.Sentence;
import kombridge.wording.Wording;

/** Works out the tidy form of a mail. */
public final class Tidier {
  /**
   * What the mail is tidied against.
   *
   * @param ancestors the nearest first
   * @param repeated those of its files that an ancestor has, each with the text that it is there
   * @param lists its conferences, each of which mirrors a list or is one, with their names
   */
  public record Context(
      List<Ancestor> ancestors,
      Map<Part, TextNo> repeated,
      Map<Conference, String> lists,
      Wording wording) {}

  /**
   * A tidy mail.
   *
   * @param omitted the positions of the parts that get no text
   * @param reliedOn the texts that hold what has been left out
   */
  public record Result(String subject, String body, Set<Integer> omitted, Set<TextNo> reliedOn) {
    /** The mail that this was worked out for, as it is to be shown. */
    public Mail applyTo(Mail mail) {
      List<Part> parts =
          IntStream.range(0, mail.parts().size())
              .filter(i -> !omitted.contains(i))
              .mapToObj(mail.parts()::get)
              .toList();
      return mail.with(mail.headers().withSubject(subject), body, parts);
    }
  }

  /** A longer body is a log or a listing, and is left as it is. */
  private static final int LONGEST_BODY = 500_000;

  /** The price of the passes that look at each line once. */
  private static final int STEPS_FOR_A_CHARACTER = 100;

  private static final Pattern SIGNATURE =
      Pattern.compile("application/(x-)?(pkcs7|pgp)-signature");

  private static final Pattern REPORTER =
      Pattern.compile("(?i)(jenkins|hudson|buildbot|builds?|ci|cron|nagios)@.*");

  private Tidier() {}

  /** Empty if the mail's {@link Budget} does not last. The mail is then shown as it is. */
  public static Optional<Result> tidy(Mail mail, Context context) {
    Budget budget = new Budget(mail.origin().stepsLeft());
    return budget.attempt(() -> tidy(mail, context, budget));
  }

  private static Result tidy(Mail mail, Context context, Budget budget) {
    budget.work(1);
    Wording wording = context.wording();
    Notes notes = new Notes(wording);
    ListNames list = new ListNames(mail.headers(), context.lists().keySet());
    Footers footers = new Footers(list, ownFooters(context), budget);
    Set<TextNo> reliedOn = new HashSet<>();
    List<String> named = new ArrayList<>();
    String body = mail.body();
    if (body.length() <= LONGEST_BODY) {
      budget.work((long) STEPS_FOR_A_CHARACTER * body.length());
      List<Line> lines =
          footers.leaveOut(
              ScrubNotes.shorten(Line.split(body)).stream().map(Tidier::withPlainLinks).toList());
      if (!context.ancestors().isEmpty()) {
        Heading own = Heading.of(mail.headers());
        Introductions introductions =
            new Introductions(lines, new KnownWords(context.ancestors(), own, list, budget));
        QuoteFolder folder =
            new QuoteFolder(
                lines, introductions, context.ancestors(), isReport(mail.headers()), budget);
        lines = folder.fold(notes);
        reliedOn.addAll(folder.reliedOn());
        Optional<ClosingLines> closing = ClosingLines.find(lines, own, context.ancestors());
        if (closing.isPresent()) {
          lines = closing.get().leaveOut(lines);
          reliedOn.add(closing.get().ancestor().number());
          named.add(wording.say(Sentence.CLOSING_LINES, closing.get().ancestor().number()));
        }
      }
      body = EmptyLines.shrink(lines);
    }
    footers.unrecordedLists().forEach(name -> named.add(wording.say(Sentence.LIST_FOOTER, name)));
    Set<Integer> omitted = new TreeSet<>();
    for (int i = 0; i < mail.parts().size(); i++) {
      if (mail.parts().get(i) instanceof Part.File file) {
        Optional<TextNo> earlier = Optional.ofNullable(context.repeated().get(file));
        Optional<String> note =
            mail.origin().unpacked().contains(file)
                ? Optional.of("")
                : whyNoText(file, earlier, wording);
        if (note.isPresent()) {
          omitted.add(i);
          note.filter(words -> !words.isEmpty()).ifPresent(named::add);
          earlier.ifPresent(reliedOn::add);
        }
      }
    }
    String all = named.isEmpty() ? body : notes.withLeftOut(body, named);
    return new Result(list.untagged(mail.subject()), all, omitted, reliedOn);
  }

  /** The footers that the conferences have put on the ancestors, less the dashes above each. */
  private static Stream<String> ownFooters(Context context) {
    List<String> authors =
        Stream.concat(
                Stream.of(""),
                context.ancestors().stream().map(ancestor -> ancestor.heading.name()))
            .distinct()
            .toList();
    return context.lists().entrySet().stream()
        .filter(list -> !list.getKey().footer().isBlank())
        .flatMap(
            list ->
                authors.stream().map(author -> list.getKey().footerFor(list.getValue(), author)))
        .map(footer -> footer.substring(footer.indexOf('\n') + 1));
  }

  /** Whether a program wrote the mail. Its next report repeats most of the last, with no marks. */
  private static boolean isReport(Headers headers) {
    return headers.text("Auto-Submitted").startsWith("auto-generated")
        || REPORTER.matcher(headers.fromAddress()).matches();
  }

  /** Empty if the file gets a text. Else the words that the note names it by, which may be none. */
  private static Optional<String> whyNoText(
      Part.File file, Optional<TextNo> earlier, Wording wording) {
    if (SIGNATURE.matcher(file.type()).matches()) {
      return Optional.of(wording.say(Sentence.DIGITAL_SIGNATURE));
    }
    if (file.content().size() == 0) {
      return Optional.of(
          file.name().isEmpty() ? "" : wording.say(Sentence.EMPTY_FILE, file.name()));
    }
    String name = file.name().isEmpty() ? wording.say(Sentence.A_FILE) : file.name();
    return earlier.map(text -> wording.say(Sentence.REPEATED_FILE, name, text));
  }

  private static Line withPlainLinks(Line line) {
    String plain = line.exact() ? line.text() : Links.unwrap(line.text());
    return plain.equals(line.text()) ? line : Line.of(plain);
  }
}
