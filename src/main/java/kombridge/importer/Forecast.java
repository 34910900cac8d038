package kombridge.importer;

import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import kombridge.kom.AuxItem;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.Connection;
import kombridge.kom.Misc;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;

/**
 * The texts that a batch is about to create, under the numbers that they get if nobody else writes
 * meanwhile. A reply can then be planned before its parent exists. {@link BatchRunner} carries out
 * such a plan only if all before it has gone as forecast.
 */
final class Forecast {
  /** A text as the server will have it. */
  record Text(PlannedText planned, TextStat stat) {}

  /** Any server has room for so many comments to a text, beside its parts. */
  private static final int SURE_REPLIES = 16;

  private final Connection kom;
  private final Map<String, TextNo> names = new HashMap<>();
  private final Map<TextNo, Text> texts = new HashMap<>();
  private Optional<TextNo> next = Optional.empty();
  private final Map<TextNo, Integer> replies = new HashMap<>();
  private int latestUsed;

  Forecast(Connection kom) {
    this.kom = kom;
  }

  /** Gives the writer's texts their numbers. False if replies cannot be planned on them. */
  boolean add(TextWriter writer, List<String> called) throws IOException {
    TextNo main = next.isPresent() ? next.get() : kom.call(Calls.firstUnusedTextNo());
    next = Optional.of(writer.expectFrom(main));
    if (writer.triedBefore()) {
      return false;
    }
    if (writer
        .parent()
        .filter(
            parent ->
                texts.containsKey(parent) && replies.merge(parent, 1, Integer::sum) <= SURE_REPLIES)
        .isPresent()) {
      writer.trustParent();
    }
    List<PlannedText> plan = writer.plan();
    for (int i = 0; i < plan.size(); i++) {
      List<Misc> misc = new ArrayList<>(writer.targets().stream().map(Misc::recipient).toList());
      List<AuxItem> items = new ArrayList<>(plan.get(i).items());
      if (i == 0) {
        writer.parent().map(Misc::commentTo).ifPresent(misc::add);
        IntStream.range(1, plan.size())
            .filter(part -> plan.get(part).owner() == 0)
            .forEach(
                part ->
                    items.add(
                        AuxItem.of(AuxTag.MX_MIME_PART_IN, Integer.toString(main.value() + part))));
      }
      texts.put(
          new TextNo(main.value() + i),
          new Text(plan.get(i), new TextStat(Instant.EPOCH, ConfNo.NONE, misc, items)));
    }
    called.forEach(name -> names.put(name, main));
    return true;
  }

  Optional<TextNo> named(String name) {
    return Optional.ofNullable(names.get(name)).filter(number -> text(number).isPresent());
  }

  Optional<Text> text(TextNo number) {
    Text text = texts.get(number);
    latestUsed = Math.max(latestUsed, text == null ? 0 : number.value());
    return Optional.ofNullable(text);
  }

  /** The latest of its texts that it has told of since it was last asked this. */
  Optional<TextNo> takeLatestUsed() {
    Optional<TextNo> latest = Optional.of(latestUsed).filter(number -> number > 0).map(TextNo::new);
    latestUsed = 0;
    return latest;
  }
}
