package kombridge.importer;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Chores;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Index;
import kombridge.store.Steps;
import kombridge.store.Store;
import org.slf4j.LoggerFactory;

/** Decides what a mail is: an echo, a duplicate, something to hold, or new. */
final class ActionChooser {
  /** lyskomd takes 512 recipients and links on a text. */
  private static final int MOST_RECIPIENTS = 500;

  private final Store store;
  private final ConferenceCache survey;
  private final Policy policy;
  private final Echoes echoes;
  private final int textLimit;

  ActionChooser(Store store, ConferenceCache survey, int textLimit) {
    this.store = store;
    this.survey = survey;
    this.policy = new Policy(store, survey);
    this.echoes = new Echoes(store);
    this.textLimit = textLimit;
  }

  ImportAction notice(Entry entry) throws IOException {
    survey.writable(entry.targets().get(0));
    try (InputStream in = store.inbox().raw(entry).open()) {
      return new NewTexts(
          store,
          entry,
          Planner.notice(new String(in.readAllBytes(), UTF_8), terms(entry, Set.of())),
          entry.targets(),
          earlierSteps(entry),
          Optional.empty());
    }
  }

  ImportAction mail(ParsedMail draft) throws IOException {
    Entry entry = draft.entry();
    List<Steps.Step> earlier = earlierSteps(entry);
    if (!earlier.isEmpty()) {
      for (ConfNo target : entry.targets()) {
        survey.writable(target);
      }
      return create(
          draft,
          entry.targets(),
          policy.barredTypes(draft.mail(), survey.writable(entry.targets().get(0))),
          earlier);
    }
    // A mail that is released after its text was found gone is wanted again.
    Optional<TextNo> former = entry.released() ? entry.mainText() : Optional.empty();
    if (former.isPresent() && survey.access().text(former.get()).isEmpty()) {
      store.index().forget(List.of(former.get()));
    }
    Optional<Echoes.Echo> echo = echoes.find(draft, survey);
    return echo.isPresent() ? echo(draft, echo.get()) : judge(draft);
  }

  private ImportAction echo(ParsedMail draft, Echoes.Echo echo) {
    return echo.text()
        .<ImportAction>map(
            text -> new KnownText(store, draft, text, List.of(), Optional.of(echo.sign())))
        .orElse(time -> Verdicts.echo(store, draft.entry(), echo.sign()));
  }

  /** Groups the recipients that lack the mail by what they say to it. One job serves one group. */
  private ImportAction judge(ParsedMail draft) throws IOException {
    Entry entry = draft.entry();
    List<Index.Known> copies =
        new ArrayList<>(store.index().withFingerprint(draft.fingerprint().whole()));
    copies.addAll(store.index().withFingerprint(draft.fingerprint().loose()));
    Map<Object, List<ConfNo>> groups = new LinkedHashMap<>();
    Set<ConfNo> admitted = new LinkedHashSet<>();
    Optional<TextNo> known = Optional.empty();
    Policy.Verdict verdict = null;
    for (ConfNo target : entry.targets()) {
      Policy.Verdict own = policy.judge(entry, draft.mail(), target);
      Optional<TextNo> copy =
          copyIn(own instanceof Policy.Admit admit ? admit.conference() : target, draft, copies);
      if (copy.isPresent()) {
        known = copy;
        continue;
      }
      verdict = own;
      Object group = own;
      if (own instanceof Policy.Admit admit) {
        admitted.add(admit.conference());
        group = List.of(admit.barredTypes(), (admitted.size() - 1) / MOST_RECIPIENTS);
      }
      groups.computeIfAbsent(group, g -> new ArrayList<>()).add(target);
    }
    if (groups.size() > 1) {
      return split(entry, List.copyOf(groups.values()));
    }
    if (verdict instanceof Policy.Hold hold) {
      return hold(entry, groups.values().iterator().next(), hold);
    }
    if (verdict instanceof Policy.Admit admit) {
      Optional<TextNo> shared = shareable(copies, admitted, admit.barredTypes());
      return shared.isPresent()
          ? new KnownText(store, draft, shared.get(), List.copyOf(admitted), Optional.empty())
          : create(draft, List.copyOf(admitted), admit.barredTypes(), List.of());
    }
    return new KnownText(store, draft, known.orElseThrow(), List.of(), Optional.empty());
  }

  /** The steps of an earlier try, if that made any text. */
  private List<Steps.Step> earlierSteps(Entry entry) {
    List<Steps.Step> steps =
        entry.state() == Entry.State.POSTING ? store.steps().of(entry.id()) : List.of();
    return steps.stream().anyMatch(step -> step.text().isPresent()) ? steps : List.of();
  }

  /**
   * The text that the mail is, or was, in this conference. A list changes what it passes on, so for
   * a reply to all the Message-ID is enough.
   */
  private Optional<TextNo> copyIn(ConfNo conference, ParsedMail draft, List<Index.Known> copies) {
    Optional<TextNo> same =
        copies.stream()
            .map(Index.Known::text)
            .filter(text -> placement(text, conference).isPresent())
            .findFirst();
    if (same.isPresent() || store.served().get(conference).flatMap(Conference::list).isEmpty()) {
      return same;
    }
    return draft.names().own().stream()
        .filter(name -> name.startsWith("<"))
        .flatMap(id -> store.index().named(id).stream())
        .filter(
            text ->
                placement(text, conference)
                    .filter(
                        placed ->
                            placed.viaList()
                                != echoes.cameViaList(draft.mail().headers(), conference))
                    .isPresent())
        .findFirst();
  }

  private Optional<Index.Placement> placement(TextNo text, ConfNo conference) {
    return store.index().placements(text).stream()
        .filter(placement -> placement.conference().equals(conference))
        .findFirst();
  }

  /** A copy that may gain the recipients: comments to it must not pass between open and closed. */
  private Optional<TextNo> shareable(
      List<Index.Known> copies, Set<ConfNo> added, Set<String> barredTypes) throws IOException {
    for (Index.Known copy : copies) {
      Optional<TextStat> stat = survey.access().text(copy.text());
      Set<ConfNo> all = new HashSet<>(added);
      stat.ifPresent(text -> all.addAll(text.recipients()));
      store.index().placements(copy.text()).forEach(placement -> all.add(placement.conference()));
      if (stat.isPresent()
          && copy.variant().equals(String.join(" ", barredTypes))
          && all.size() <= MOST_RECIPIENTS
          && survey.allOpen(all)) {
        return Optional.of(copy.text());
      }
    }
    return Optional.empty();
  }

  private ImportAction create(
      ParsedMail draft, List<ConfNo> targets, Set<String> barredTypes, List<Steps.Step> earlier)
      throws IOException {
    ReplyLinks threads = new ReplyLinks(store);
    Optional<ReplyLinks.Tie> tie = threads.parent(draft.names(), targets, survey);
    NewTexts.Threading threading =
        new NewTexts.Threading(
            draft,
            barredTypes,
            tie,
            threads.adoptions(draft.names(), targets, tie.map(ReplyLinks.Tie::parent)));
    return new NewTexts(
        store,
        draft.entry(),
        Planner.plan(draft.mail(), terms(draft.entry(), barredTypes)),
        targets,
        earlier,
        Optional.of(threading));
  }

  private Planner.Terms terms(Entry entry, Set<String> barredTypes) {
    Config config = store.config();
    return new Planner.Terms(
        config.importing(),
        textLimit,
        barredTypes,
        entry.envelope().sender(),
        entry.envelope().withHeaders(),
        config.web().map(Config.Web::url),
        position -> store.stamps().fileToken(entry, position));
  }

  private ImportAction hold(Entry entry, List<ConfNo> targets, Policy.Hold hold) {
    Optional<Entry> twin =
        entry.envelope().kind() == Envelope.Kind.ARCHIVE
            ? store.inbox().heldTwin(entry)
            : Optional.empty();
    return time -> {
      store.inbox().retarget(entry.id(), targets);
      Verdicts.hold(store, entry, Entry.State.HELD, hold.reason());
      twin.ifPresent(older -> store.inbox().drop(older.id(), "imported again as " + entry.label()));
      if (!hold.moderatedIn().equals(ConfNo.NONE)) {
        store.chores().add(Chores.Kind.MODERATE, entry.id(), hold.moderatedIn());
      }
    };
  }

  /** Recipients that treat a mail differently each get an entry, to be sorted on its own. */
  private ImportAction split(Entry entry, List<List<ConfNo>> groups) {
    return new ImportAction() {
      @Override
      public void finish(Instant serverTime) {
        store.inbox().retarget(entry.id(), groups.get(0));
        for (List<ConfNo> group : groups.subList(1, groups.size())) {
          long id = store.inbox().split(entry, group);
          store.afterCommit(
              () ->
                  LoggerFactory.getLogger(ActionChooser.class)
                      .info("{} goes on as {} to={}", entry.label(), Entry.label(id), group));
        }
      }

      @Override
      public boolean endsBatch() {
        return true;
      }
    };
  }
}
