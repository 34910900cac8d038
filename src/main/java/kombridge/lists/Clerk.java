package kombridge.lists;

import java.util.Map;
import kombridge.bounces.BounceMail;
import kombridge.bounces.BounceScore;
import kombridge.bounces.FailedDeliveries;
import kombridge.bounces.Undelivered;
import kombridge.hosting.Notices;
import kombridge.hosting.Operations;
import kombridge.kom.Link;
import kombridge.store.Chores;
import kombridge.store.Store;

/**
 * Does the list-keeping that follows from mail: passing it on, asking a supervisor about it, acting
 * on requests and counting bounces. This class only wires the parts; {@link ChoreRunner} runs them.
 */
public final class Clerk {
  private final ChoreRunner runner;

  public Clerk(Store store, Link link) {
    Operations operations = Operations.of(store);
    Notices notices = operations.notices();
    BounceScore score = new BounceScore(store, link, notices);
    Undelivered undelivered = new Undelivered(store, link, notices);
    Requests requests =
        new Requests(
            store,
            new ForwardedMail(store, link, notices),
            new BounceMail(store, operations.members(), score, undelivered),
            new ControlMail(store, link, operations));
    Map<Chores.Kind, ChoreRunner.AboutMail> aboutMail =
        Map.of(
            Chores.Kind.REQUEST, (entry, conference) -> requests.prepare(entry),
            Chores.Kind.PASS_ON, new PassOn(store)::prepare,
            Chores.Kind.MODERATE, new HoldLetters(store, link, operations)::prepare,
            Chores.Kind.LIST_NEWS, undelivered::readListNews);
    runner =
        new ChoreRunner(
            store, link, aboutMail, () -> new FailedDeliveries(store, score, undelivered));
  }

  /** Tries every chore once, and returns false, since none is left that could be done now. */
  public boolean step() {
    runner.tryAll();
    return false;
  }
}
