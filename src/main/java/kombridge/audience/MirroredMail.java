package kombridge.audience;

import java.util.Optional;
import java.util.Set;
import kombridge.config.OffList;
import kombridge.kom.ConfNo;
import kombridge.kom.ConfStat;

/** Decides who reads a mail that is sent to a conference that mirrors a list. */
public final class MirroredMail {
  /** Who reads a mail. */
  public sealed interface Audience {}

  /** The conference, as far as its policy allows. */
  public record Members() implements Audience {}

  /** The author of the text that it answers, as far as the conference's policy allows. */
  public record Author(ConfNo person) implements Audience {}

  /** It answers a text whose author is not known, so the supervisor decides on it. */
  public record Anonymous() implements Audience {}

  /** Automatic mail, which stays out of the conference. The policy does not apply to it. */
  public sealed interface Aside extends Audience {}

  /** One letterbox or conference, which it concerns. */
  public record Reader(ConfNo conference) implements Aside {}

  /** The gateway alone, which then tells people in its own words. */
  public record Gateway() implements Aside {}

  /** Nobody that the gateway can write to may read it, so it is held for the operator. */
  public record Operator(String reason) implements Aside {}

  /**
   * The exported text that a mail answers.
   *
   * @param author none if the text is anonymous, or gone
   * @param letterbox where that author's mail goes, if the gateway may write there
   */
  public record Answered(ConfNo author, Optional<ConfNo> letterbox) {}

  /**
   * All that the decision depends on besides the speaker.
   *
   * @param places the conference, any that it redirects to, and the gateway's own letterbox
   * @param open whether anyone may read the conference
   * @param supervisor where the supervisor's mail goes, if the gateway may write there
   */
  public record Facts(
      OffList offList,
      Set<ConfNo> places,
      boolean open,
      Optional<ConfStat> supervisor,
      Optional<Answered> answered,
      boolean fromSubscriber) {}

  private MirroredMail() {}

  public static Audience decide(Speaker speaker, Facts facts) {
    boolean ours = facts.answered().isPresent();
    if (speaker instanceof Speaker.Manager manager) {
      return supervisor(facts, manager.maySpillSecret());
    }
    if (speaker instanceof Speaker.MailServer server) {
      return server.ofList() && (ours || server.nullSender())
          ? new Gateway()
          : ours ? authorOrSupervisor(facts) : new Members();
    }
    if (speaker instanceof Speaker.Responder responder) {
      return ours || !responder.report() ? authorOrSupervisor(facts) : new Members();
    }
    if (speaker instanceof Speaker.Correspondent
        && ours
        && facts.offList() == OffList.AUTHOR
        && !facts.fromSubscriber()) {
      ConfNo author = facts.answered().get().author();
      return author.equals(ConfNo.NONE) ? new Anonymous() : new Author(author);
    }
    return new Members();
  }

  private static Aside authorOrSupervisor(Facts facts) {
    return facts
        .answered()
        .flatMap(Answered::letterbox)
        .<Aside>map(Reader::new)
        .orElseGet(() -> supervisor(facts, true));
  }

  /** What a list says to a closed conference may quote that conference's texts. */
  private static Aside supervisor(Facts facts, boolean confidential) {
    Optional<ConfStat> supervisor =
        facts.supervisor().filter(found -> !facts.places().contains(found.number()));
    if (supervisor.isEmpty()) {
      return new Operator(
          "the supervisor is the conference itself, the gateway, or someone whom the gateway cannot"
              + " write to");
    }
    return (confidential || !facts.open()) && !Readers.isPrivate(supervisor.get())
        ? new Operator(
            "anyone can read conference "
                + supervisor.get().number()
                + ", and the mail may hold a token, a password or private words")
        : new Reader(supervisor.get().number());
  }
}
