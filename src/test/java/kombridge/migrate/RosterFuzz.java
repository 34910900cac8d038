package kombridge.migrate;

import static org.assertj.core.api.Assertions.assertThat;

import kombridge.kom.ConfNo;
import kombridge.rig.Repeats;

/** Any file gives members or names a problem, and no name has a control character. */
public final class RosterFuzz {
  private RosterFuzz() {}

  public static void fuzzerTestOneInput(byte[] data) {
    Roster roster = Roster.read(Repeats.expand(data), new ConfNo(8));
    assertThat(roster.members().size() + roster.problems().size()).isPositive();
    assertThat(roster.members())
        .allMatch(member -> member.mailbox().address().contains("@"))
        .allMatch(member -> member.mailbox().name().chars().noneMatch(Character::isISOControl));
  }
}
