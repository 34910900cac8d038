package kombridge.importer;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.config.Config;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.Entry;
import kombridge.store.Stamps;
import kombridge.store.Steps;

/** Plans the texts of an inbox entry, and makes the {@link TextWriter} that creates them. */
final class TextWriters {
  private final Config config;
  private final int textLimit;
  private final Stamps stamps;
  private final TextWriter.Tables tables;

  TextWriters(Config config, int textLimit, Stamps stamps, TextWriter.Tables tables) {
    this.config = config;
    this.textLimit = textLimit;
    this.stamps = stamps;
    this.tables = tables;
  }

  /** Whether an earlier try has made any text for the entry. */
  boolean hasBegun(Entry entry) {
    return !earlierSteps(entry).isEmpty();
  }

  TextWriter notice(Entry entry, String words) {
    return writer(
        entry, Planner.notice(words, terms(entry, Set.of())), entry.targets(), Optional.empty());
  }

  /** Empty if the mail's large files would exceed the quota, and nobody has released it. */
  Optional<TextWriter> mail(ParsedMail mail, MailTriage.New decision, Optional<TextNo> parent)
      throws IOException {
    Entry entry = mail.entry();
    List<PlannedText> plan = Planner.plan(mail.mail(), terms(entry, decision.barredTypes()));
    long kept =
        plan.stream()
            .flatMap(text -> text.kept().stream())
            .mapToLong(file -> file.file().content().size())
            .sum();
    boolean tooMuch =
        kept > 0
            && !entry.released()
            && !hasBegun(entry)
            && config
                .keep()
                .filesSize()
                .filter(quota -> tables.files().sizeBesides(entry.id()) + kept > quota)
                .isPresent();
    return tooMuch
        ? Optional.empty()
        : Optional.of(writer(entry, plan, decision.conferences(), parent));
  }

  private TextWriter writer(
      Entry entry, List<PlannedText> plan, List<ConfNo> targets, Optional<TextNo> parent) {
    TextWriter writer =
        new TextWriter(
            tables,
            entry,
            plan,
            targets,
            parent,
            config.importing().footnotes(),
            earlierSteps(entry));
    writer.keepFiles();
    return writer;
  }

  /** The steps of an earlier try, if that made any text. */
  private List<Steps.Step> earlierSteps(Entry entry) {
    List<Steps.Step> steps =
        entry.state() == Entry.State.POSTING ? tables.steps().of(entry.id()) : List.of();
    return steps.stream().anyMatch(step -> step.text().isPresent()) ? steps : List.of();
  }

  private Planner.Terms terms(Entry entry, Set<String> barredTypes) {
    return new Planner.Terms(
        config.importing(),
        textLimit,
        barredTypes,
        entry.envelope().sender(),
        entry.envelope().withHeaders(),
        config.web().map(Config.Web::url),
        position -> stamps.fileToken(entry, position));
  }
}
