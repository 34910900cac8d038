package kombridge.config;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Optional;
import kombridge.rig.Configs;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdentityTest {
  private static final String SITE =
      """
      [mail]
      domain = 'kom.example.org'
      [[conference]]
      number = 7
      address = 'dev'
      list = 'dev@lists.example.net'
      aliases = ['devel', 'dev@old.example']
      list-id = 'dev.old.example'
      [[conference]]
      number = 8
      address = 'society'
      """;

  @ParameterizedTest
  @CsvSource({
    "Members@Old.Example, 8",
    "members+unsubscribe-1-ab@old.example, 8+unsubscribe-1-ab",
    "members-owner@old.example, 8+owner",
    "members-bounces+ann=example.com@old.example, 8+bounces+ann=example.com",
    "kalle+club+help@old.example, 8+help",
    "club@fußball.example, 8",
    "dev@old.example, 7",
    "members-board@old.example,",
    "society@old.example,",
    "kalle@old.example,",
    "members@old.example.com,",
    "members,"
  })
  void anAliasInAnotherDomainStandsForItsConference(String address, String local) {
    Config config =
        Configs.of(
            SITE
                + "aliases = ['members@old.example', 'kalle+club@old.example',"
                + " 'club@fußball.example']");
    assertThat(config.own().localPart(address)).isEqualTo(Optional.ofNullable(local));
  }

  @Test
  void anAliasAmongTheOwnAddressesIsALocalPart() {
    Config config =
        Configs.of(
            Configs.MAILBOX
                + SITE
                + "aliases = ['Club', 'club@kom.example.org', 'kalle+old@example.com']\n"
                + "list-id = '<a.b>'");
    assertThat(config.conferences().get(1).identity())
        .isEqualTo(new Identity(List.of("club", "old"), Optional.of("a.b")));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          aliases = ['DEV']                           | dev clashes with an address of conference 7
          aliases = ['devel@kom.example.org']         | devel clashes with an address of conference 7
          aliases = ['dev-owner@old.example']         | clashes with an address of conference 7
          aliases = ['society-request']               | clashes with an address of conference 8
          aliases = ['p12']                           | by its number
          aliases = ['12@kom.example.org']            | by its number
          aliases = ['abuse']                         | the postmaster's address
          aliases = ['postmaster@old.example']        | the postmaster's address
          aliases = ['dev@lists.example.net']         | the list that conference 7 mirrors
          aliases = ['dev-request@lists.example.net'] | the list that conference 7 mirrors
          aliases = ['kalle@example.com']             | the mailbox's own address
          aliases = ['club+x']                        | expected a local part
          aliases = ['@old.example']                  | expected a local part
          list-id = '<DEV.old.example>'               | another conference has this List-Id
          list-id = 'club@old.example'                | expected a List-Id
          list-id = "a.b\\r\\nBcc: c"                 | expected a List-Id
          """)
  void aClashOrABadFormIsAMistakeInTheFile(String line, String words) {
    assertThatThrownBy(() -> Configs.of(Configs.MAILBOX + SITE + line)).hasMessageContaining(words);
  }
}
