package kombridge.system;

import static kombridge.rig.Mails.mail;
import static kombridge.rig.Site.eventually;
import static kombridge.system.Dovecot.OWN;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.rig.Ports;
import kombridge.rig.Sink;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * The steps of docs/guide-mailbox.md, with a real Mailman, and Postfix and Dovecot as the provider.
 */
@Tag("system")
class MailboxMirrorIT extends SiteTest {
  @Test
  void twoListsAreMirroredThroughOneMailbox() throws IOException {
    int mailmanPort = Ports.free();
    ConfNo ops = site.conference("Operations");
    try (Dovecot box = new Dovecot(site).start();
        Postfix postfix =
            new Postfix(
                site,
                """
                transport_maps = inline:{ %1$s=virtual:, lists.example.net=lmtp:inet:127.0.0.1:%2$d }
                virtual_mailbox_base = %3$s
                virtual_mailbox_maps = inline:{ %1$s=./ }
                virtual_uid_maps = static:65534
                virtual_gid_maps = static:65534
                """
                    .formatted(OWN, mailmanPort, box.maildir),
                "virtual unix - n n - - virtual\n");
        Mailman mailman = new Mailman(site.folder, mailmanPort, postfix.port)) {
      mailman.start();
      mailman.addMember(Site.JOE);
      mailman.addList("ops");
      Path config = site.folder.resolve("by-init.toml");
      site.environment.put("KOMBRIDGE_CONFIG", config.toString());
      site.run(
              "init",
              "--host",
              "127.0.0.1",
              "--port",
              site.server.port,
              "--person",
              site.gateway,
              "--password-file",
              Files.writeString(site.folder.resolve("kom"), Site.PASSWORD),
              "--state-dir",
              site.state,
              "--mailbox",
              OWN,
              "--mailbox-password-file",
              Files.writeString(site.folder.resolve("imap"), Dovecot.PASSWORD),
              "--imap",
              "127.0.0.1:" + box.port,
              "--imap-tls",
              "none",
              "--relay",
              "127.0.0.1:" + postfix.port,
              "--relay-tls",
              "none",
              "--conference",
              site.dev,
              "--address",
              "dev",
              "--list",
              Site.LIST)
          .ok();
      String second =
          find(
              "(?s)```toml\n(\\[\\[conference.*?)```",
              Files.readString(Path.of("docs/guide-mailbox.md")));
      Files.writeString(
          config, second.replace("number = 9", "number = " + ops), StandardOpenOption.APPEND);
      Files.writeString(
          config, Files.readString(config).replace("send-after = \"1m\"", "send-after = \"1s\""));
      site.run("check").ok();
      site.serve();
      for (String list : List.of("dev", "ops")) {
        assertThat(site.run("mirror", "join", list, "--wait", 120).ok())
            .contains(OWN + " is subscribed");
      }

      TextNo idea = site.alice.write(site.dev, "my idea\nx");
      Sink.Sent got = site.sink.await("my idea");
      postfix.send(
          mail("Re: my idea", "x", "To: " + Site.LIST, "In-Reply-To: " + got.header("Message-ID")),
          Site.LIST);
      postfix.send(
          mail("between us", "x", "To: " + OWN, "In-Reply-To: " + got.header("Message-ID")), OWN);
      postfix.send(mail("dinner", "x", "To: " + OWN), OWN);
      postfix.send(
          mail("disk full", "x", "From: " + OWN, "To: ops@lists.example.net"),
          "ops@lists.example.net");
      eventually(
          () ->
              assertThat(site.alice.texts())
                  .filteredOn(text -> text.stat().author().equals(site.gateway))
                  .map(
                      text -> text.subject() + " in " + text.recipients() + " on " + text.parents())
                  .containsExactlyInAnyOrder(
                      "Re: my idea in [%s] on [%s]".formatted(site.dev, idea),
                      "between us in [%s] on [%s]".formatted(site.alice.no, idea),
                      "disk full in [%s] on []".formatted(ops)));
      assertThat(mailman.strangers()).doesNotContain("kalle+");
    }
  }
}
