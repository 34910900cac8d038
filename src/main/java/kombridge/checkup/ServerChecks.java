package kombridge.checkup;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.daemon.Login;
import kombridge.kom.Access;
import kombridge.kom.AuxTag;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;
import kombridge.kom.Connection;
import kombridge.kom.KomException;
import kombridge.store.Store;
import kombridge.store.StoreException;

/** Tries the login, and each conference that the configuration names. */
public final class ServerChecks {
  /** Texts that are kept for ten years are taken to be kept for good. */
  private static final int LASTING_DAYS = 3650;

  private final Connection kom;
  private final Access access;
  private final ConfNo person;
  private final List<Finding> findings = new ArrayList<>();

  private ServerChecks(Connection kom, ConfNo person) {
    this.kom = kom;
    this.access = new Access(kom);
    this.person = person;
  }

  public static List<Finding> run(Config config) {
    try (Connection kom = Login.open(config.lyskom(), config.lyskom().timeout(), true)) {
      ServerChecks checks = new ServerChecks(kom, config.lyskom().person());
      checks.all(config);
      return checks.findings;
    } catch (IOException e) {
      return List.of(
          Finding.failed(
              "login",
              e.getMessage()
                  + (e.getCause() instanceof KomException
                      ? ""
                      : "; check that lyskomd runs, and lyskom.host and lyskom.port")));
    }
  }

  private void all(Config config) throws IOException {
    ConfStat self = kom.call(Calls.getConfStat(person));
    findings.add(
        Finding.ok(
            "login",
            "%s, person %s at %s:%s"
                .formatted(self.name(), person, config.lyskom().host(), config.lyskom().port())));
    if (config.lists().personalMail() && self.aux(AuxTag.SEND_COMMENTS_TO).contains("0")) {
      findings.add(
          Finding.warning(
              "personal mail",
              "the gateway's person has send-comments-to 0, so LysKOM clients send it no replies;"
                  + " to change that, run: kombridge init"));
    }
    for (Conference conference : config.conferences()) {
      findings.add(conference(conference.number(), true));
      outlook(conference.number());
      if (conference.announce().isPresent()
          && access.conference(conference.number()).filter(found -> !found.open()).isPresent()) {
        findings.add(
            Finding.warning(
                "conference " + conference.number(),
                "it is closed, so its texts are not announced in the chat; remove its setting"
                    + " announce"));
      }
      if (conference.deniedTo().isPresent()) {
        findings.add(conference(conference.deniedTo().get(), false));
      }
    }
    Optional<ConfNo> postmaster = config.mail().postmaster().flatMap(ConfNo::parse);
    if (postmaster.isPresent()) {
      findings.add(conference(postmaster.get(), false));
    }
    if (config.conferences().isEmpty() && !config.mail().acceptAny()) {
      findings.add(Finding.warning("conferences", "none is served; add a [[conference]]"));
    }
    if (Store.exists(config)) {
      findings.add(store(config));
    }
  }

  private static Finding store(Config config) {
    try (Store store = Store.open(config)) {
      Login.open(store).close();
      return Finding.ok("store", "opens, and belongs to this server");
    } catch (IOException | StoreException e) {
      return Finding.failed("store", String.valueOf(e.getMessage()));
    }
  }

  private Finding conference(ConfNo number, boolean followed) throws IOException {
    String what = "conference " + number;
    ConfStat stat = access.conference(number).orElse(null);
    if (stat == null) {
      return Finding.failed(
          what,
          "it does not exist, or it is secret; correct the number, or have its supervisor add"
              + " person "
              + person
              + " as a member");
    }
    if (followed && !access.mayRead(person, stat)) {
      return Finding.failed(
          what,
          String.format(
              "%s is closed, so it cannot be read; have its supervisor add person %s as"
                  + " a member",
              stat.name(), person));
    }
    if (!access.mayWrite(person, stat)) {
      return Finding.failed(
          what,
          String.format(
              "%s cannot be written to; have person %s made a member of conference %s, whose"
                  + " members are its permitted submitters",
              stat.name(), person, stat.permittedSubmitters()));
    }
    if (stat.aux(AuxTag.MX_REFUSE_IMPORT).contains("all") || !stat.aux(AuxTag.REDIRECT).isEmpty()) {
      return Finding.warning(
          what,
          stat.name()
              + " has mx-refuse-import or a redirect, so it gets no mail; its supervisor can remove"
              + " that aux-item");
    }
    return Finding.ok(
        what,
        stat.name()
            + " is "
            + (!followed
                ? "writable"
                : "readable and writable, and "
                    + (access.isMember(person, number)
                        ? "joined"
                        : "will be joined when the daemon starts")));
  }

  /** What will go wrong only later: letters to the supervisor, and the expiry of texts. */
  private void outlook(ConfNo number) throws IOException {
    String what = "conference " + number;
    Optional<ConfStat> stat = access.conference(number);
    if (stat.isEmpty()) {
      return;
    }
    Optional<ConfStat> supervisor = access.conference(stat.get().supervisor());
    if (supervisor.isEmpty() || !access.mayWrite(person, supervisor.get())) {
      findings.add(
          Finding.warning(
              what,
              "the gateway cannot "
                  + (supervisor.isEmpty() ? "see" : "write to")
                  + " its supervisor, who will not hear of held mail or bounces; have person "
                  + person
                  + " made a member of conference "
                  + supervisor.map(ConfStat::permittedSubmitters).orElse(stat.get().supervisor())
                  + ", or give the conference another supervisor"));
    }
    int days = kom.call(Calls.getGarbNice(number));
    if (days < LASTING_DAYS) {
      findings.add(
          Finding.warning(
              what,
              String.format(
                  "its texts expire after %s days, and their large attachments with them; to keep"
                      + " an archive, have its garb-nice raised to %s or more",
                  days, LASTING_DAYS)));
    }
  }
}
