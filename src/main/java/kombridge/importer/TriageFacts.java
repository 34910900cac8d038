package kombridge.importer;

import static java.util.stream.Collectors.toSet;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import kombridge.config.Config;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.kom.TextStat;
import kombridge.store.Entry;
import kombridge.store.ExportIds;
import kombridge.store.Index;
import kombridge.store.Outbox;
import kombridge.store.Served;
import kombridge.store.Stamps;

/** Looks up, in the server and in the store, the values that {@link MailTriage} decides by. */
final class TriageFacts {
  private final ConferenceCache conferences;
  private final TargetVerdicts verdicts;
  private final Placements placements;
  private final Served served;
  private final Outbox outbox;
  private final Stamps stamps;
  private final Config config;
  private final Copies earlier;

  TriageFacts(
      ConferenceCache conferences,
      TargetVerdicts verdicts,
      Placements placements,
      Served served,
      Outbox outbox,
      Stamps stamps,
      Config config,
      Copies earlier) {
    this.conferences = conferences;
    this.verdicts = verdicts;
    this.placements = placements;
    this.served = served;
    this.outbox = outbox;
    this.stamps = stamps;
    this.config = config;
    this.earlier = earlier;
  }

  MailTriage.Facts gather(ParsedMail mail) throws IOException {
    Optional<Echoes.Echo> echo = echoes(mail.entry()).find(mail.mail().headers(), mail.names());
    if (echo.isPresent()) {
      return new MailTriage.Facts(echo, List.of(), List.of(), Set.of(), Set.of());
    }
    List<Index.Known> known = earlier.of(mail);
    List<MailTriage.Target> targets = new ArrayList<>();
    Set<ConfNo> concerned = new HashSet<>();
    for (ConfNo addressed : mail.entry().targets()) {
      Policy.Verdict verdict = verdicts.on(mail, addressed);
      ConfNo place = verdict instanceof Policy.Admit admit ? admit.conference() : addressed;
      targets.add(new MailTriage.Target(addressed, verdict, placements.copyIn(place, mail, known)));
      concerned.add(place);
    }
    boolean lacking = targets.stream().anyMatch(target -> target.copy().isEmpty());
    List<MailTriage.Copy> copies = lacking ? existing(known) : List.of();
    copies.forEach(copy -> concerned.addAll(copy.conferences()));
    return new MailTriage.Facts(
        echo,
        targets,
        copies,
        conferences.openAmong(concerned),
        concerned.stream().filter(config::isTidy).collect(toSet()));
  }

  private Echoes echoes(Entry entry) throws IOException {
    ExportIds ids = ExportIds.of(stamps, config, conferences.serverItems());
    return new Echoes(
        ids,
        id -> ids.isOtherExporters(id, config),
        config.mail().domain(),
        local ->
            served.at(local).isPresent()
                || Served.numberIn(local).filter(served::isAnswerable).isPresent(),
        subject ->
            entry.targets().stream()
                .flatMap(target -> outbox.latestWithin(target, subject).stream())
                .findFirst());
  }

  private List<MailTriage.Copy> existing(List<Index.Known> known) throws IOException {
    List<MailTriage.Copy> copies = new ArrayList<>();
    for (Index.Known copy : known) {
      Optional<TextStat> stat = conferences.access().text(copy.text());
      if (stat.isPresent()) {
        Set<ConfNo> places = new HashSet<>(stat.get().recipients());
        places.addAll(placements.conferencesOf(copy.text()));
        Variant variant = Variant.parse(copy.variant());
        copies.add(
            new MailTriage.Copy(
                copy.text(), variant, places, conferencesWithAll(variant.reliedOn())));
      }
    }
    return copies;
  }

  private Set<ConfNo> conferencesWithAll(Set<TextNo> texts) throws IOException {
    List<List<ConfNo>> each = new ArrayList<>();
    for (TextNo text : texts) {
      each.add(conferences.access().text(text).map(TextStat::recipients).orElse(List.of()));
    }
    return each.stream()
        .flatMap(List::stream)
        .filter(conference -> each.stream().allMatch(list -> list.contains(conference)))
        .collect(toSet());
  }
}
