package kombridge.importer;

import java.io.IOException;
import java.util.Optional;
import kombridge.audience.MirroredMail;
import kombridge.kom.ConfNo;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.HoldGround;

/** Gets the verdict on a mail for one target: first who its audience is, and then their policy. */
final class TargetVerdicts {
  private final MirrorCache mirrors;
  private final Audiences audiences;
  private final Routes routes;
  private final Posters posters;

  TargetVerdicts(MirrorCache mirrors, Audiences audiences, Routes routes, Posters posters) {
    this.posters = posters;
    this.mirrors = mirrors;
    this.audiences = audiences;
    this.routes = routes;
  }

  Policy.Verdict on(ParsedMail mail, ConfNo target) throws IOException {
    Entry entry = mail.entry();
    if (entry.envelope().kind() == Envelope.Kind.FORWARDED) {
      return routes.forwarded(target, mail.mail());
    }
    Optional<MirrorCache.Mirror> mirror = mirrors.of(target);
    if (mirror.isPresent()) {
      ConfNo mirrored = mirror.get().number();
      MirroredMail.Audience audience = audiences.of(mail, target, mirror.get());
      if (audience instanceof MirroredMail.Aside aside) {
        return new Policy.SetAside(mirrored, aside);
      }
      if (audience instanceof MirroredMail.Author author) {
        return Policy.judge(entry, mail.judged(), routes.toAuthor(mirrored, author.person()));
      }
      if (audience instanceof MirroredMail.Anonymous
          && !entry.handling().waived().contains(mirrored)) {
        return new Policy.Hold(HoldGround.REPLY_TO_NOBODY, mirrored);
      }
    }
    Policy.Verdict verdict = Policy.judge(entry, mail.judged(), routes.find(target, mail));
    boolean heard = !(verdict instanceof Policy.Hold hold) || hold.asks();
    return posters
        .request(mail, target)
        .filter(request -> heard)
        .<Policy.Verdict>map(request -> new Policy.Command(target, request))
        .orElse(verdict);
  }
}
