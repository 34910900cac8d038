package kombridge.importer.posting;

import java.io.IOException;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.config.Config;
import kombridge.importer.layout.Draft;
import kombridge.importer.layout.Layout;
import kombridge.importer.reading.ParsedMail;
import kombridge.importer.threads.Ancestry;
import kombridge.importer.triage.MailTriage;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.mime.Mail;
import kombridge.mime.Secrets;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Steps;
import kombridge.store.Store;
import kombridge.store.TidyForms;
import kombridge.tidy.Tidier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Plans the texts of an inbox entry, and makes the {@link TextWriter} that creates them. */
public final class TextPreparer {
  private static final Logger LOG = LoggerFactory.getLogger(TextPreparer.class);

  private final Store store;
  private final Config config;
  private final int textLimit;
  private final Ancestry ancestry;

  public TextPreparer(Store store, Config config, int textLimit, Ancestry ancestry) {
    this.store = store;
    this.config = config;
    this.textLimit = textLimit;
    this.ancestry = ancestry;
  }

  /** Whether an earlier try has made any text for the entry. */
  boolean hasBegun(Entry entry) {
    return !earlierSteps(entry).isEmpty();
  }

  TextWriter notice(Entry entry, String words) {
    return writer(
        entry,
        Layout.notice(words, terms(entry, Set.of())),
        entry.targets(),
        Optional.empty(),
        Optional.empty());
  }

  /** Empty if the mail's large files would exceed the quota, and nobody has released it. */
  Optional<TextWriter> mail(ParsedMail mail, MailTriage.New decision, Optional<TextNo> parent)
      throws IOException {
    Entry entry = mail.entry();
    Optional<Tidier.Result> tidy = tidy(mail, decision.conferences(), parent);
    Mail shown = tidy.map(form -> form.applyTo(mail.mail())).orElse(mail.mail());
    List<Draft> plan =
        Layout.plan(
            withoutSecrets(shown, mail), terms(entry, decision.barredTypes()), tidy.isPresent());
    long kept =
        plan.stream()
            .flatMap(text -> text.kept().stream())
            .mapToLong(file -> file.file().content().size())
            .sum();
    Optional<Long> quota =
        config.keep().filesSize().filter(size -> kept > 0 && !entry.released() && !hasBegun(entry));
    if (quota.isPresent() && store.files().sizeBesides(entry.id()) + kept > quota.get()) {
      return Optional.empty();
    }
    // A lone text is made whole or not at all, so its body is never needed again.
    Optional<TidyForms.Form> stored =
        tidy.map(
            form ->
                new TidyForms.Form(
                    form.subject(),
                    plan.size() > 1 ? form.body() : "",
                    form.omitted(),
                    form.reliedOn()));
    return Optional.of(writer(entry, plan, decision.conferences(), parent, stored));
  }

  /** Mail for one reader keeps its body and its addresses, which may be needed to answer it. */
  private Mail withoutSecrets(Mail shown, ParsedMail mail) throws IOException {
    if (mail.entry().envelope().kind() != Envelope.Kind.FORWARDED) {
      return new Secrets(config.ownNames()).hideIn(shown, mail.headers());
    }
    Mail hidden = new Secrets(List.of()).hideIn(shown, mail.headers());
    return shown.with(hidden.headers(), shown.body(), hidden.parts());
  }

  /** A mail that has begun keeps the form that it began in, whatever has changed since. */
  private Optional<Tidier.Result> tidy(
      ParsedMail mail, List<ConfNo> conferences, Optional<TextNo> parent) throws IOException {
    Entry entry = mail.entry();
    if (hasBegun(entry)) {
      Optional<TidyForms.Form> stored = store.tidyForms().get(entry.id());
      return stored.map(
          form -> new Tidier.Result(form.subject(), form.body(), form.omitted(), form.reliedOn()));
    }
    // What a list says to its supervisor is shown whole: a token may be anywhere in it.
    boolean wanted =
        entry.envelope().kind() != Envelope.Kind.FORWARDED
            && conferences.stream().allMatch(config::isTidy);
    Optional<Tidier.Result> tidy =
        wanted
            ? Tidier.tidy(mail.mail(), ancestry.of(mail.mail(), parent, conferences))
            : Optional.empty();
    if (mail.mail().origin().stepsLeft() == 0) {
      LOG.warn(
          "{} is too large or too complex to read in full (limits.body): it is imported untidied,"
              + " and some of its text may become an attachment",
          entry.label());
    } else if (wanted && tidy.isEmpty()) {
      LOG.warn("{} would take too much work to tidy, so it is imported untidied", entry.label());
    }
    return tidy;
  }

  private TextWriter writer(
      Entry entry,
      List<Draft> plan,
      List<ConfNo> targets,
      Optional<TextNo> parent,
      Optional<TidyForms.Form> form) {
    boolean footnotes = config.importing().footnotes();
    TextWriter writer =
        new TextWriter(store, entry, plan, targets, parent, form, footnotes, earlierSteps(entry));
    writer.keepFiles();
    return writer;
  }

  /** The steps of an earlier try, if that made any text. */
  private List<Steps.Step> earlierSteps(Entry entry) {
    List<Steps.Step> steps =
        entry.state() == Entry.State.POSTING ? store.steps().of(entry.id()) : List.of();
    return steps.stream().anyMatch(step -> step.text().isPresent()) ? steps : List.of();
  }

  private Layout.Terms terms(Entry entry, Set<String> barredTypes) {
    return new Layout.Terms(
        config.importing(),
        textLimit,
        barredTypes,
        entry.envelope().sender(),
        entry.envelope().withHeaders(),
        config.web().map(Config.Web::url),
        position -> store.stamps().fileToken(entry, position),
        config.lists().wording());
  }
}
