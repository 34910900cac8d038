package kombridge.migrate;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.hosting.Asker;
import kombridge.hosting.Manner;
import kombridge.hosting.Members;
import kombridge.hosting.Operations;
import kombridge.hosting.Result;
import kombridge.hosting.Result.Refused;
import kombridge.kom.Access;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.mime.Mailbox;
import kombridge.store.Changes;
import kombridge.store.Choices;
import kombridge.store.Served;
import kombridge.store.Store;

/**
 * Sets up the store so that everyone gets what komexportmail sent them. What the store already has
 * stays as it is, so it can be repeated.
 */
public final class Migration {
  private final Store store;
  private final Connection kom;
  private final Access access;
  private final Config config;
  private final Operations operations;
  private final boolean dryRun;
  private final List<String> done = new ArrayList<>();
  private final List<String> left = new ArrayList<>();

  /** With {@code dryRun}, it only tells what it would do. */
  public Migration(Store store, Connection kom, boolean dryRun) {
    this.store = store;
    this.kom = kom;
    this.access = new Access(kom);
    this.config = store.config();
    this.operations = Operations.of(store);
    this.dryRun = dryRun;
  }

  /** A line for each address that is, or would be, subscribed. */
  public List<String> done() {
    return done;
  }

  /** A line for each thing that could not be carried over. */
  public List<String> left() {
    return left;
  }

  public void run(List<ExporterDatabase.Export> all) throws IOException {
    Map<ConfNo, List<ExporterDatabase.Export>> byConference =
        all.stream()
            .filter(export -> !export.addresses().isEmpty())
            .collect(
                Collectors.groupingBy(
                    ExporterDatabase.Export::conference, LinkedHashMap::new, Collectors.toList()));
    for (Map.Entry<ConfNo, List<ExporterDatabase.Export>> each : byConference.entrySet()) {
      Optional<ConfStat> conference = access.conference(each.getKey());
      List<ExporterDatabase.Export> allowed = new ArrayList<>();
      for (ExporterDatabase.Export export : each.getValue()) {
        Optional<String> objection = objection(conference, export.person());
        objection.ifPresentOrElse(
            why -> export.addresses().forEach(address -> leave(export, address, why)),
            () -> allowed.add(export));
      }
      if (!allowed.isEmpty()) {
        carryOver(conference.orElseThrow(), allowed);
      }
    }
  }

  private Optional<String> objection(Optional<ConfStat> conference, ConfNo person)
      throws IOException {
    ConfNo gateway = config.lyskom().person();
    Result served =
        conference.isEmpty()
            ? Refused.UNREADABLE
            : operations
                .settings()
                .tryServe(Asker.operator(conference.get().number()), conference.get(), access);
    if (served == Refused.UNREADABLE) {
      return Optional.of(
          "the conference is gone, or closed to the gateway; have person "
              + gateway
              + " added as a member, and run this again");
    }
    if (served == Refused.NOT_SERVED) {
      return Optional.of(
          "the conference is not served; add a [[conference]] or set accept = \"any\", and run this"
              + " again");
    }
    return access.mayRead(person, conference.get())
        ? Optional.empty()
        : Optional.of("that person can no longer read the conference");
  }

  private void carryOver(ConfStat stat, List<ExporterDatabase.Export> exports) throws IOException {
    ConfNo number = stat.number();
    Conference now = store.served().orUnnamed(number);
    List<Changes> changes = new ArrayList<>();
    // The settings that most addresses had become the conference's, unless it has its own.
    OldSettings most =
        OldSettings.of(
            Collections.max(exports, Comparator.comparingInt(export -> export.addresses().size())),
            config);
    boolean fresh = store.served().get(number).isEmpty();
    Choices.Style shared = fresh ? most.style() : new Choices.Style(now.citation(), now.footer());
    if (fresh) {
      Map.of(
              Served.Setting.CITATION,
              Optional.of(shared.citation().name()),
              Served.Setting.FOOTER,
              Optional.of(shared.footer()),
              Served.Setting.SENDER,
              most.keeper(config))
          .forEach((setting, value) -> changes.add(setIfUnset(number, setting, value)));
    }
    Set<String> seen = new HashSet<>();
    // Of two exports to one address, the one that sent the most counts.
    for (ExporterDatabase.Export export :
        exports.stream()
            .sorted(Comparator.comparing(export -> !OldSettings.of(export, config).passedOn()))
            .toList()) {
      OldSettings old = OldSettings.of(export, config);
      Choices choices =
          new Choices(
              Choices.Mode.MAIL,
              true,
              old.passedOn(),
              false,
              Optional.of(old.style()).filter(style -> !style.equals(shared)));
      for (String typed : export.addresses()) {
        String address =
            Mailbox.parse(typed).stream().map(Mailbox::address).findFirst().orElse(typed);
        if (seen.add(Addresses.comparable(address))) {
          changes.add(subscribe(export, address, choices));
        }
      }
      if (old.passedOn()) {
        changes.add(setIfUnset(number, Served.Setting.FROM_ANYONE, Optional.of("true")));
      }
    }
    if (!dryRun) {
      store.atomically(Changes.all(changes));
      operations.settings().serve(Asker.operator(number), stat, kom);
    }
  }

  private Changes subscribe(ExporterDatabase.Export export, String address, Choices choices) {
    Members members = operations.members();
    Asker asker = Asker.operatorFor(export.person(), export.conference());
    Result result = members.tryJoin(asker, address, Manner.LISTED);
    if (result instanceof Result.Done joins) {
      if (store.subscribers().find(export.conference(), address).isEmpty()) {
        done.add(
            describe(export, joins.subject())
                + (choices.passedOn() ? "" : ", without imported mail"));
        return () -> {
          members.join(asker, address, Manner.LISTED);
          members.choose(asker, address, usual -> choices);
        };
      }
    } else if (result == Refused.BAD_ADDRESS) {
      leave(export, address, "it is not an address that the gateway can send to");
    } else if (result != Refused.MIRRORED_LIST) {
      leave(export, address, "the address has left, or is suspended or banned");
    } else if (choices.passedOn()) {
      leave(export, address, "it is the mirrored list, which gets texts but no imported mail");
    }
    return Changes.NONE;
  }

  private Changes setIfUnset(ConfNo conference, Served.Setting setting, Optional<String> value) {
    return store.served().stored(conference, setting).isPresent()
        ? Changes.NONE
        : () -> operations.settings().set(Asker.operator(conference), setting, value);
  }

  private void leave(ExporterDatabase.Export export, String address, String why) {
    left.add(describe(export, address) + ": " + why);
  }

  private static String describe(ExporterDatabase.Export export, String address) {
    return "conference %s to %s, by person %s"
        .formatted(export.conference(), address, export.person());
  }
}
