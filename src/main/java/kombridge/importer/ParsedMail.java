package kombridge.importer;

import java.io.IOException;
import java.util.List;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.mime.Mail;
import kombridge.mime.Robots;
import kombridge.store.Chores;
import kombridge.store.Entry;
import kombridge.store.Envelope;
import kombridge.store.Store;

/** A mail in the inbox, read and named. */
record ParsedMail(Entry entry, Mail mail, ThreadNames names, Fingerprint fingerprint) {
  static ParsedMail read(Store store, Entry entry) throws IOException {
    Mail mail = Intake.read(store.inbox().raw(entry), store.config());
    return new ParsedMail(
        entry,
        mail,
        ThreadNames.of(mail.headers()),
        Fingerprint.of(mail, entry.envelope().request()));
  }

  /** Records that the mail now stands in these conferences, and has a subscriber's passed on. */
  void recordPlacements(Store store, TextNo main, List<ConfNo> conferences) {
    for (ConfNo conference : conferences) {
      store
          .index()
          .addPlacement(
              main,
              conference,
              entry.id(),
              new Echoes(store).cameViaList(mail.headers(), conference));
      if (entry.envelope().kind() == Envelope.Kind.MAIL
          && !entry.passedOn()
          && store.served().get(conference).filter(Conference::passOn).isPresent()
          && store.subscribers().current(conference, entry.summary().author()).isPresent()
          && !Robots.isAutomatic(mail.headers(), entry.envelope().sender())) {
        store.chores().add(Chores.Kind.PASS_ON, entry.id(), conference);
      }
    }
  }
}
