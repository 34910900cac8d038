package kombridge.exporter;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import kombridge.rig.Site;
import kombridge.rig.SiteTest;
import kombridge.rig.Tap;
import org.junit.jupiter.api.Test;

class IdleIT extends SiteTest {
  private static final int LOCAL_TO_GLOBAL = 103;

  @Test
  void aTextCostsNoCallsAboutOtherConferences() throws IOException {
    for (int i = 0; i < 60; i++) {
      site.served("room" + i);
    }
    try (Tap tap = new Tap(site.server.port)) {
      site.set("lyskom.port", tap.port).serve();
      site.exported();
      tap.calls.clear();
      for (int i = 0; i < 10; i++) {
        site.alice.write(site.dev, "text " + i + "\n");
        site.sink.await("text " + i);
      }

      assertThat(tap.calls.get(LOCAL_TO_GLOBAL)).isBetween(10, 300);
    }
  }

  @Test
  void theSweepFindsATextThatNothingWasHeardOf() throws IOException {
    site.serve();
    site.exported();
    site.admin.removeMember(site.dev, site.gateway);
    site.alice.write(site.dev, "unheard\n");

    assertThat(site.sink.await("unheard").recipient()).isEqualTo(Site.LIST);
  }
}
