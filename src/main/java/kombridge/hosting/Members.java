package kombridge.hosting;

import java.util.Locale;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import kombridge.config.Addresses;
import kombridge.config.Conference;
import kombridge.config.Config;
import kombridge.hosting.Result.Refused;
import kombridge.kom.ConfNo;
import kombridge.store.Bans;
import kombridge.store.Choices;
import kombridge.store.Confirmations;
import kombridge.store.Store;
import kombridge.store.Subscriber;
import kombridge.store.Subscribers;
import kombridge.wording.Wording;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Joining, leaving, choosing and banning. Each operation is one transaction, or joins the one that
 * is open. All that a stranger can make the gateway send is a request to confirm.
 */
public final class Members {
  private static final Logger LOG = LoggerFactory.getLogger(Members.class);

  private final Store store;
  private final ListMails mails;

  Members(Store store, ListMails mails) {
    this.store = store;
    this.mails = mails;
  }

  /** What {@link #join} would answer, rate limits aside. It changes nothing. */
  public Result tryJoin(Asker asker, String typed, Manner manner) {
    return tryJoin(store.config(), asker, typed, manner);
  }

  /** What {@link #join} would answer under a configuration that is about to be taken up. */
  Result tryJoin(Config config, Asker asker, String typed, Manner manner) {
    ConfNo number = asker.conference();
    Destinations destinations = new Destinations(config);
    return Rules.join(
        asker,
        store.served().under(config, number).orElseGet(() -> Conference.unnamed(number)),
        destinations
            .usable(typed)
            .map(
                address ->
                    new Rules.Candidate(
                        address,
                        destinations.takesCommands(address),
                        store.bans().covers(number, address),
                        store.subscribers().find(number, address).map(Subscriber::state))),
        manner);
  }

  /** Subscribes the address, or asks it to confirm if the asker's word is not enough. */
  public Result join(Asker asker, String typed, Manner manner) {
    return join(asker, typed, manner, "");
  }

  private Result join(Asker asker, String typed, Manner manner, String language) {
    return store.transaction(
        () -> {
          Result result = tryJoin(asker, typed, manner);
          if (result instanceof Result.Asked asked) {
            return ask(
                asker,
                new Confirmations.Wish(
                    asker.conference(),
                    asked.address(),
                    true,
                    asker.person(),
                    manner == Manner.DIGESTS,
                    language));
          }
          if (result instanceof Result.Done done) {
            add(asker, done.subject(), manner, language);
          }
          return result;
        });
  }

  /**
   * As {@link #join}, for a visitor who sees the answer. A banned address meets the rate limits as
   * any other does, so that they do not give the ban away.
   */
  public Result apply(Asker asker, String address, Manner manner, Wording language) {
    return store.transaction(
        () -> {
          Result result = join(asker, address, manner, language.code());
          if (result != Refused.BANNED) {
            return result;
          }
          log(
              "<{}> is not asked to join conference {}, since it is banned",
              address,
              asker.conference());
          return mails.mayAsk(asker.conference(), address, true) ? result : Refused.TOO_OFTEN;
        });
  }

  void add(Asker asker, String address, Manner manner) {
    add(asker, address, manner, "");
  }

  /**
   * A subscriber keeps the choices that they do not ask to change. Who comes back starts afresh.
   */
  private void add(Asker asker, String address, Manner manner, String language) {
    Subscribers subscribers = store.subscribers();
    boolean fresh = subscribers.current(asker.conference(), address).isEmpty();
    boolean confirmed = asker.role() == Asker.Role.HOLDER;
    // A subscriber who confirms again keeps their source, which says who may remove them.
    if (fresh || !confirmed) {
      subscribers.add(asker.conference(), address, asker.source(), asker.person());
      log(
          "<{}> subscribed to conference {}, by {}",
          address,
          asker.conference(),
          asker.source().name().toLowerCase(Locale.ROOT));
    }
    Subscriber subscriber = subscribers.current(asker.conference(), address).orElseThrow();
    Choices kept = fresh ? subscriber.choices().afresh() : subscriber.choices();
    Choices choices = manner == Manner.DIGESTS ? kept.with(Choices.Mode.DIGEST) : kept;
    if (!choices.equals(subscriber.choices())) {
      subscribers.choose(subscriber, choices);
    }
    if (fresh || !language.isEmpty()) {
      subscribers.setLanguage(subscriber, language);
    }
    if (confirmed) {
      subscribers.resume(subscriber);
    }
    if (confirmed || (fresh && (manner == Manner.USUAL || manner == Manner.DIGESTS))) {
      mails.welcome(subscribers.get(subscriber.id()).orElseThrow(), confirmed);
    }
  }

  private Result ask(Asker asker, Confirmations.Wish wish) {
    boolean asked = mails.askToConfirm(wish);
    log(
        asked
            ? "<{}> is asked to confirm {} conference {}, by {}"
            : "<{}> is not asked to confirm {} conference {}, by {}: a rate limit is reached",
        wish.address(),
        wish.joining() ? "joining" : "leaving",
        asker.conference(),
        asker);
    return asked ? new Result.Asked(wish.address()) : Refused.TOO_OFTEN;
  }

  /**
   * Carries out the wish that the token stands for, unless the rules now forbid it.
   *
   * @param open whether the wish's conference is an open one now
   */
  public Result confirm(String token, boolean open) {
    return store.transaction(
        () -> {
          Optional<Confirmations.Wish> found = store.confirmations().find(token);
          if (found.isEmpty()) {
            return Refused.NOT_FOUND;
          }
          Confirmations.Wish wish = found.get();
          Asker asker =
              new Asker(wish.conference(), Asker.Role.HOLDER, wish.person(), wish.address(), open);
          Result result =
              wish.joining()
                  ? join(
                      asker,
                      wish.address(),
                      wish.digest() ? Manner.DIGESTS : Manner.USUAL,
                      wish.language())
                  : leave(asker, wish.address(), true);
          if (result instanceof Result.Done || !wish.joining()) {
            store.confirmations().remove(token);
          }
          return result;
        });
  }

  /**
   * Unsubscribes the address, or asks it to confirm. A suspended address gets no goodbye, and nor
   * does anyone from a conference that is no longer served.
   */
  public Result leave(Asker asker, String typed, boolean goodbye) {
    return withSubscriber(
        asker,
        typed,
        subscriber -> {
          Result result = Rules.leave(asker, subscriber);
          if (result instanceof Result.Done) {
            store.subscribers().stop(subscriber, Subscriber.State.LEFT);
            log("<{}> left conference {}, by {}", subscriber.address(), asker.conference(), asker);
            if (goodbye
                && subscriber.state() == Subscriber.State.ACTIVE
                && store.served().get(asker.conference()).isPresent()) {
              mails.goodbye(subscriber);
            }
          }
          return result instanceof Result.Asked asked
              ? ask(
                  asker,
                  new Confirmations.Wish(
                      asker.conference(), asked.address(), false, asker.person()))
              : result;
        });
  }

  /** Changes a subscriber's address, if the new one could join and has not. It sends no mail. */
  public Result move(Asker asker, String typed, String wanted) {
    if (!asker.manages()) {
      return Refused.NOT_ALLOWED;
    }
    return withSubscriber(
        asker,
        typed,
        subscriber -> {
          Result result = tryJoin(asker, wanted, Manner.QUIET);
          if (result instanceof Result.Done done) {
            if (store
                .subscribers()
                .current(asker.conference(), done.subject())
                .filter(other -> other.id() != subscriber.id())
                .isPresent()) {
              return Refused.NOT_ALLOWED;
            }
            store.subscribers().move(subscriber, done.subject());
            log(
                "<{}> is now <{}> in conference {}, by {}",
                subscriber.address(),
                done.subject(),
                asker.conference(),
                asker);
          }
          return result;
        });
  }

  /** Changes a subscriber's choices. */
  public Result choose(Asker asker, String typed, UnaryOperator<Choices> change) {
    return withChoices(
        asker,
        typed,
        change,
        (subscriber, wanted) -> {
          if (!wanted.equals(subscriber.choices())) {
            store.subscribers().choose(subscriber, wanted);
            log(
                "<{}> has delivery={} own-posts={} passed-on={} moderated={} in conference {}, by"
                    + " {}",
                subscriber.address(),
                wanted.delivery().name().toLowerCase(Locale.ROOT),
                wanted.ownPosts(),
                wanted.passedOn(),
                wanted.moderated(),
                asker.conference(),
                asker);
          }
        });
  }

  public Result moderate(Asker asker, String typed, boolean on) {
    return choose(asker, typed, own -> own.with("moderated", String.valueOf(on)).orElseThrow());
  }

  /** Changes the language of the mail about a subscription. */
  public Result chooseLanguage(Asker asker, String typed, Wording language) {
    return withChoices(
        asker,
        typed,
        UnaryOperator.identity(),
        (subscriber, same) -> {
          if (!language.equals(mails.wording(asker.conference(), subscriber.address()))) {
            store.subscribers().setLanguage(subscriber, language.code());
          }
        });
  }

  /** Ends a suspension. */
  public Result resume(Asker asker, String typed) {
    return withChoices(
        asker,
        typed,
        UnaryOperator.identity(),
        (subscriber, same) -> {
          store.subscribers().resume(subscriber);
          log(
              "<{}> has asked to get mail from conference {} again",
              subscriber.address(),
              asker.conference());
        });
  }

  /** Only someone who manages the list learns from the answer whether the address is subscribed. */
  private Result withChoices(
      Asker asker,
      String typed,
      UnaryOperator<Choices> change,
      BiConsumer<Subscriber, Choices> operation) {
    Result result =
        withSubscriber(
            asker,
            typed,
            subscriber -> {
              Choices wanted = change.apply(subscriber.choices());
              if (!Rules.mayChoose(asker, subscriber, wanted)) {
                return Refused.NOT_ALLOWED;
              }
              operation.accept(subscriber, wanted);
              return new Result.Done(subscriber.address());
            });
    return result == Refused.NOT_FOUND && !asker.manages() ? Refused.NOT_ALLOWED : result;
  }

  private Result withSubscriber(Asker asker, String typed, Function<Subscriber, Result> operation) {
    return store.transaction(
        () ->
            store
                .subscribers()
                .current(asker.conference(), Addresses.bare(typed))
                .map(operation)
                .orElse(Refused.NOT_FOUND));
  }

  /** Bans an address or {@code @DOMAIN}, and ends the subscriptions that this covers. */
  public Result ban(Asker asker, String typed) {
    ConfNo number = asker.conference();
    return withBan(
        asker,
        typed,
        banned -> {
          store.bans().add(number, banned);
          log("<{}> is banned from conference {}, by {}", banned, number, asker);
          store.subscribers().of(number).stream()
              .filter(subscriber -> store.bans().covers(number, subscriber.address()))
              .forEach(subscriber -> leave(asker, subscriber.address(), false));
          return new Result.Done(banned);
        });
  }

  public Result unban(Asker asker, String typed) {
    return withBan(
        asker,
        typed,
        banned -> {
          if (!store.bans().remove(asker.conference(), banned)) {
            return Refused.NOT_FOUND;
          }
          log(
              "<{}> is no longer banned from conference {}, by {}",
              banned,
              asker.conference(),
              asker);
          return new Result.Done(banned);
        });
  }

  private Result withBan(Asker asker, String typed, Function<String, Result> operation) {
    return asker.manages()
        ? store.transaction(() -> Bans.parse(typed).map(operation).orElse(Refused.BAD_ADDRESS))
        : Refused.NOT_ALLOWED;
  }

  private void log(String pattern, Object... arguments) {
    store.afterCommit(() -> LOG.info(pattern, arguments));
  }
}
