package kombridge.hosting;

import java.util.Optional;
import kombridge.audience.Addressees;
import kombridge.config.Conference;
import kombridge.hosting.Asker.Role;
import kombridge.hosting.Result.Refused;
import kombridge.kom.ConfNo;
import kombridge.store.Choices;
import kombridge.store.Entry;
import kombridge.store.Served;
import kombridge.store.Subscriber;

/** Who may do what with a hosted list. It touches neither the server nor the store. */
public final class Rules {
  /**
   * An address that is to join, and what the store knows of it.
   *
   * @param address in its stored form
   * @param commands whether it takes the commands of a list that the site mirrors
   * @param state empty if it has never been subscribed
   */
  record Candidate(
      String address, boolean commands, boolean banned, Optional<Subscriber.State> state) {}

  private Rules() {}

  /** The candidate is empty if mail cannot go to the address that was given. */
  static Result join(Asker asker, Conference conference, Optional<Candidate> found, Manner manner) {
    Optional<Subscriber.State> state = found.flatMap(Candidate::state);
    boolean subscribed = state.filter(known -> known != Subscriber.State.LEFT).isPresent();
    boolean byMail = asker.role() == Role.HOLDER || asker.role() == Role.CLAIMANT;
    if (!asker.manages() && !asker.open() && !(byMail && subscribed)) {
      return Refused.CLOSED;
    }
    if (asker.role() == Role.CLAIMANT && !subscribed && !conference.subscribeByMail()) {
      return Refused.NOT_ALLOWED;
    }
    // Our mail is From the address that is subscribed at the list, and would be taken for its
    // commands. Only the operator can have a reason to want that.
    boolean operators = asker.manages() && asker.person().equals(ConfNo.NONE);
    if (found.isEmpty() || (found.get().commands() && !operators)) {
      return Refused.BAD_ADDRESS;
    }
    String address = found.get().address();
    if (Addressees.isList(address, conference)) {
      return Refused.MIRRORED_LIST;
    }
    if (found.get().banned()) {
      return Refused.BANNED;
    }
    if (manner == Manner.LISTED
        && state.filter(known -> known != Subscriber.State.ACTIVE).isPresent()) {
      return Refused.STAYS_OUT;
    }
    return asker.manages() || holds(asker, address)
        ? new Result.Done(address)
        : new Result.Asked(address);
  }

  static Result leave(Asker asker, Subscriber subscriber) {
    if (asker.role() == Role.CLAIMANT) {
      return new Result.Asked(subscriber.address());
    }
    return maySee(asker, subscriber) ? new Result.Done(subscriber.address()) : Refused.NOT_FOUND;
  }

  /** Subscribers make their own choices, but not that of being moderated. */
  static boolean mayChoose(Asker asker, Subscriber subscriber, Choices wanted) {
    return asker.manages()
        || (holds(asker, subscriber.address())
            && wanted.moderated() == subscriber.choices().moderated());
  }

  /** A supervisor decides only on mail that the policy of their own conference holds. */
  static boolean mayDecide(Asker asker, Entry.State state, ConfNo heldIn) {
    return asker.role() == Role.OPERATOR
        || (asker.role() == Role.SUPERVISOR
            && state == Entry.State.HELD
            && heldIn.equals(asker.conference()));
  }

  /** A person who is no supervisor sees the subscriptions that they have asked for. */
  public static boolean maySee(Asker asker, Subscriber subscriber) {
    return asker.manages()
        || holds(asker, subscriber.address())
        || (!asker.person().equals(ConfNo.NONE) && asker.person().equals(subscriber.person()));
  }

  /** A reader sees the settings, but not who hears of bounces, as that can be a private address. */
  public static boolean maySee(Asker asker, Served.Setting setting) {
    return asker.manages() || (asker.role() == Role.READER && setting != Served.Setting.SENDER);
  }

  private static boolean holds(Asker asker, String address) {
    return asker.role() == Role.HOLDER && asker.address().equalsIgnoreCase(address);
  }
}
