package kombridge.release;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import kombridge.kom.TextNo;
import kombridge.rig.SiteTest;
import kombridge.store.Backup;
import kombridge.store.Entry;
import kombridge.store.Store;
import org.junit.jupiter.api.Test;

/** A copy of a mail that release 0.2.0 imported is known as a duplicate only by its fingerprint. */
class FingerprintIT extends SiteTest {
  @Test
  void aMailGetsTheFingerprintThatTheReleaseGaveIt() throws IOException {
    Backup.restore(Released.samples(2).resolve("backup.zip"), site.folder.resolve("sample"));
    String mail;
    String released;
    try (Store sample = site.set("state-dir", site.folder.resolve("sample")).openStore()) {
      Entry entry = sample.inbox().get(1).orElseThrow();
      try (InputStream raw = sample.inbox().raw(entry).open()) {
        mail = new String(raw.readAllBytes(), UTF_8);
      }
      released = sample.index().get(entry.mainText().orElseThrow()).orElseThrow().fingerprint();
    }

    TextNo imported = site.set("state-dir", site.state).imported(mail).get(0).no();

    try (Store store = site.openStore()) {
      assertThat(store.index().get(imported).orElseThrow().fingerprint()).isEqualTo(released);
    }
  }
}
