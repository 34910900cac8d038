package kombridge.importer.posting;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.importer.layout.Draft;
import kombridge.importer.threads.Forecast;
import kombridge.kom.Access;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.KomError;
import kombridge.kom.KomException;
import kombridge.kom.Misc;
import kombridge.kom.Pending;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.mime.Content;
import kombridge.mime.FileNames;
import kombridge.mime.Part;
import kombridge.store.Entry;
import kombridge.store.Steps;
import kombridge.store.Store;
import kombridge.store.TidyForms;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates the texts of a plan, with their aux-items. Given the steps of an earlier try, it adds
 * only what is missing.
 */
final class TextWriter {
  private static final Logger LOG = LoggerFactory.getLogger(TextWriter.class);

  /** How many planned items create-text has room for, beside the one that names the owner. */
  private static final int AT_CREATION = AuxItem.MAX_PER_CALL - 1;

  private final Store store;
  private final Entry entry;
  private final List<Draft> plan;
  private final List<ConfNo> targets;
  private final List<Steps.Step> steps = new ArrayList<>();
  private final boolean footnotes;
  private final boolean triedBefore;
  private final boolean resumed;
  private final Optional<TextNo> parent;
  private final Optional<TidyForms.Form> form;
  private final List<Optional<TextNo>> expected = new ArrayList<>();
  private boolean begun;

  /** Whether the parent surely exists and has room, so that the server will take the link. */
  private boolean parentTrusted;

  private boolean parentRefused;
  private @Nullable Pending<TextNo> unanswered;

  TextWriter(
      Store store,
      Entry entry,
      List<Draft> plan,
      List<ConfNo> targets,
      Optional<TextNo> parent,
      Optional<TidyForms.Form> form,
      boolean footnotes,
      List<Steps.Step> earlier) {
    this.store = store;
    this.footnotes = footnotes;
    this.triedBefore = !earlier.isEmpty();
    this.entry = entry;

    this.targets = targets;
    this.parent = parent;
    this.form = form;
    // Changed settings can change the plan. If the old one was carried out, its texts stay as they
    // are. Otherwise each text that differs is made anew, so that nothing is lost.
    boolean complete =
        !earlier.isEmpty() && earlier.stream().allMatch(step -> step.text().isPresent());
    this.plan = complete && earlier.size() != plan.size() ? plan.subList(0, 1) : plan;
    steps.addAll(complete ? earlier : List.of());
    for (int i = 0; !complete && i < plan.size(); i++) {
      String digest = Draft.digest(plan.get(i).content(), plan.get(i).items());
      boolean same = i < earlier.size() && earlier.get(i).digest().equals(digest);
      steps.add(same ? earlier.get(i) : new Steps.Step(entry.id(), i, digest, Optional.empty(), 0));
    }
    resumed = steps.stream().anyMatch(step -> step.text().isPresent());
  }

  /** Stores the files that are too large for texts. That is slow, so no transaction may be open. */
  void keepFiles() {
    for (int i = 0; i < plan.size(); i++) {
      Optional<Draft.Kept> kept = plan.get(i).kept();
      if (kept.isPresent() && steps.get(i).text().isEmpty()) {
        Part.File file = kept.get().file();
        Content data = file.content();
        String name =
            file.name().isEmpty() ? FileNames.usable("", file.type(), "attachment") : file.name();
        store.files().keep(kept.get().token(), entry.id(), i, name, data.size(), data::writeTo);
      }
    }
  }

  /** Stores the steps and the mail's tidy form, before any call is made. */
  void intend(Instant serverTime) {
    begun = store.steps().begin(entry, targets, steps, serverTime);
    form.filter(tidy -> begun).ifPresent(tidy -> store.tidyForms().put(entry.id(), tidy));
  }

  /** Takes back {@link #intend} for a mail whose turn never came, so that it is judged anew. */
  void withdraw() {
    if (begun && entry.state() == Entry.State.WAITING) {
      store.steps().withdraw(entry);
    }
  }

  /**
   * Gives the missing texts their expected numbers, and adds the mail to the forecast under these
   * names. False if replies cannot be planned on it, since an earlier try has made some of its
   * texts.
   */
  boolean announce(Forecast forecast, List<String> called) throws IOException {
    TextNo first =
        forecast.reserve((int) steps.stream().filter(step -> step.text().isEmpty()).count());
    int next = first.value();
    for (Steps.Step step : steps) {
      expected.add(step.text().isPresent() ? step.text() : Optional.of(new TextNo(next++)));
    }
    if (triedBefore) {
      return false;
    }
    parentTrusted = parent.filter(forecast::reserveReply).isPresent();
    forecast.add(first, IntStream.range(0, plan.size()).mapToObj(this::foreseen).toList(), called);
    return true;
  }

  /** The text as the server will have it, as far as the planning of a reply looks. */
  private Forecast.Text foreseen(int position) {
    Draft text = plan.get(position);
    List<AuxItem> items = new ArrayList<>(text.items());
    if (position == 0) {
      items.addAll(partItems(0, part -> expected.get(part).orElseThrow()));
    }
    List<Misc> misc = misc(position == 0 ? parent.map(Misc::commentTo) : Optional.empty());
    return new Forecast.Text(
        text.content(),
        text.kept().map(kept -> kept.file().content()),
        new TextStat(Instant.EPOCH, ConfNo.NONE, misc, items));
  }

  /** The items by which a text names its parts, given the number of the part at each position. */
  private List<AuxItem> partItems(int owner, IntFunction<TextNo> numbers) {
    return IntStream.range(owner + 1, plan.size())
        .filter(part -> plan.get(part).owner() == owner)
        .mapToObj(part -> AuxItem.of(AuxTag.MX_MIME_PART_IN, numbers.apply(part).toString()))
        .toList();
  }

  boolean isExpectedAfter(TextNo text) {
    return expected.get(0).orElseThrow().value() > text.value();
  }

  boolean isAsExpected() {
    return !parentRefused && steps.stream().map(Steps.Step::text).toList().equals(expected);
  }

  /** Empty for a mail that is not tidied. */
  Optional<TidyForms.Form> form() {
    return form;
  }

  /** Empty until the main text exists, and if the mail was dropped before its turn. */
  Optional<TextNo> main() {
    return begun ? steps.get(0).text() : Optional.empty();
  }

  /** The text that the main text is to be, or was created as, a comment to. */
  Optional<TextNo> parent() {
    return parentRefused ? Optional.empty() : parent;
  }

  List<ConfNo> targets() {
    return targets;
  }

  /** Whether an earlier try made any text. */
  boolean triedBefore() {
    return triedBefore;
  }

  int size() {
    return steps.size();
  }

  boolean isOneCall() {
    return !resumed
        && plan.size() == 1
        && (parent.isEmpty() || parentTrusted)
        && plan.get(0).items().size() <= AT_CREATION;
  }

  /**
   * Makes the calls. With {@code defer}, which only a plan of one call allows, the call is sent and
   * its reply is left for {@link #collect}.
   */
  void run(PostingConnection connection, boolean defer) throws IOException {
    if (!begun) {
      return;
    }
    if (defer) {
      unanswered =
          connection.kom.send(
              Calls.createText(
                  plan.get(0).content(), misc(parent.map(Misc::commentTo)), plan.get(0).items()));
      return;
    }
    for (int i = 0; i < plan.size(); i++) {
      if (steps.get(i).text().isEmpty() && !create(connection, i)) {
        return;
      }
    }
    for (int i = 0; i < plan.size(); i++) {
      completeItems(connection.kom, i);
    }
  }

  void collect(PostingConnection connection) throws IOException {
    Pending<TextNo> reply = unanswered;
    unanswered = null;
    if (reply != null) {
      Optional<TextNo> text =
          reply.awaitUnless(
              KomError.ILLEGAL_AUX_ITEM,
              KomError.AUX_ITEM_PERMISSION,
              KomError.NO_SUCH_TEXT,
              KomError.COMMENT_LIMIT);
      if (text.isPresent()) {
        note(connection, 0, text.get());
      } else {
        create(connection, 0);
      }
    }
  }

  /** False if the mail's main text has been deleted, so that the rest is not wanted either. */
  private boolean create(PostingConnection connection, int position) throws IOException {
    Draft text = plan.get(position);
    List<AuxItem> items =
        new ArrayList<>(text.items().subList(0, Math.min(text.items().size(), AT_CREATION)));
    Deque<Misc> links = new ArrayDeque<>();
    if (position == 0) {
      parent.map(Misc::commentTo).ifPresent(links::add);
    } else {
      items.add(AuxItem.of(AuxTag.MX_MIME_BELONGS_TO, number(text.owner()).toString()));
      // If the planned text has no room for a link, as where the server allows fewer than usual,
      // the text before this one is tried.
      Stream.of(text.above(), position - 1)
          .map(this::number)
          .map(footnotes ? Misc::footnoteTo : Misc::commentTo)
          .forEach(links::add);
    }
    while (true) {
      try {
        List<Misc> misc = misc(Optional.ofNullable(links.peek()));
        note(
            connection,
            position,
            connection.kom.call(Calls.createText(text.content(), misc, items)));
        return true;
      } catch (KomException e) {
        if (position > 0 && new Access(connection.kom).text(number(0)).isEmpty()) {
          return false;
        }
        if (!links.isEmpty()
            && e.is(KomError.NO_SUCH_TEXT, KomError.COMMENT_LIMIT, KomError.FOOTNOTE_LIMIT)) {
          links.remove();
          parentRefused |= position == 0;
        } else if (e.is(KomError.ILLEGAL_AUX_ITEM, KomError.AUX_ITEM_PERMISSION)
            && e.status() > 0
            && e.status() < items.size()) {
          LOG.warn(
              "{} is imported without aux-item {}: {}",
              entry.label(),
              items.remove(e.status()).tag(),
              e.getMessage());
        } else {
          throw e;
        }
      }
    }
  }

  private void note(PostingConnection connection, int position, TextNo text) {
    steps.set(position, steps.get(position).made(text, connection.countText()));
  }

  /** Adds the items that create-text had no room for, and those that name the text's parts. */
  private void completeItems(Connection kom, int position) throws IOException {
    List<AuxItem> all = plan.get(position).items();
    List<AuxItem> missing =
        new ArrayList<>(all.subList(Math.min(all.size(), AT_CREATION), all.size()));
    missing.addAll(partItems(position, this::number));
    if (resumed && !missing.isEmpty()) {
      new Access(kom)
          .text(number(position)).map(TextStat::auxItems).orElse(List.of()).stream()
              .skip(all.size() > AT_CREATION ? AT_CREATION : 0)
              .forEach(
                  item -> missing.remove(new AuxItem(0, item.tag(), ConfNo.NONE, item.data())));
    }
    for (int from = 0; from < missing.size(); from += AuxItem.MAX_PER_CALL) {
      addItems(
          kom,
          number(position),
          missing.subList(from, Math.min(from + AuxItem.MAX_PER_CALL, missing.size())));
    }
  }

  /** The server takes all or none, and refuses an item that names a part deleted meanwhile. */
  private static void addItems(Connection kom, TextNo text, List<AuxItem> items)
      throws IOException {
    if (kom.callUnless(
                Calls.addAuxItems(text, items),
                KomError.NO_SUCH_TEXT,
                KomError.ILLEGAL_AUX_ITEM,
                KomError.AUX_ITEM_PERMISSION)
            .isEmpty()
        && items.size() > 1) {
      for (AuxItem item : items) {
        addItems(kom, text, List.of(item));
      }
    }
  }

  /** Records the texts that exist, in the steps and in the index. */
  void recordProgress() {
    for (Steps.Step step : begun ? steps : List.<Steps.Step>of()) {
      if (step.text().isPresent()) {
        store.steps().put(step);
        if (step.position() > 0) {
          store.index().addPart(step.text().get(), number(0));
          store.files().attach(entry.id(), step.position(), step.text().get(), number(0));
        }
      }
    }
  }

  /** The specification has links before recipients, and clients show them as they are stored. */
  private List<Misc> misc(Optional<Misc> link) {
    return Stream.concat(link.stream(), targets.stream().map(Misc::recipient)).toList();
  }

  private TextNo number(int position) {
    return steps.get(position).text().orElseThrow();
  }
}
