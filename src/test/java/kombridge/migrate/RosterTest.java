package kombridge.migrate;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import kombridge.kom.ConfNo;
import kombridge.store.Choices;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class RosterTest {
  private static final ConfNo CLUB = new ConfNo(8);

  private static Roster read(String text) {
    return Roster.read(text.getBytes(UTF_8), CLUB);
  }

  /** Each member as its local part, its name, and its delivery or else what keeps it out. */
  private static String summary(Roster roster) {
    return roster.members().stream()
        .map(
            member ->
                member.mailbox().address().replace("@x.se", "")
                    + "/"
                    + member.mailbox().name()
                    + "/"
                    + (member.standing() == Roster.Standing.MEMBER
                        ? member.choices().getOrDefault("delivery", "")
                        : member.standing()))
        .collect(joining(" "));
  }

  private static List<String> members(Roster roster) {
    return roster.members().stream()
        .map(member -> member.mailbox().name() + "/" + member.mailbox().address())
        .toList();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Åsa Ek <asa@example.com>\nbo@example.net\n",
        "# members\r\nasa@example.com (Åsa Ek)\r\n\r\n  bo@example.net  ",
        "\ufeffFirst name,Last name,E-mail,Town\nÅsa,Ek,asa@example.com,Lund\n,,bo@example.net,\n",
        "sep=;\nNamn;E-post\n\"Åsa Ek\";asa@example.com\n;bo@example.net\n;;\n",
        "asa@example.com\tÅsa Ek\rbo@example.net\t\r",
        """
        Name,Email,Note
        "Åsa
        Ek",asa@example.com,
        ,bo@example.net,"was\tb@old.example

        before"
        """,
        "Åsa Ek <asa@example.com>, <bo@example.net>"
      })
  void itIsReadHoweverItWasSaved(String text) {
    for (String charset : List.of("UTF-8", "UTF-16", "windows-1252")) {
      Roster roster =
          Roster.read(
              (charset.equals("UTF-8") ? text : text.replace("\ufeff", ""))
                  .getBytes(Charset.forName(charset)),
              CLUB);

      assertThat(members(roster))
          .as(charset)
          .containsExactly("Åsa Ek/asa@example.com", "/bo@example.net");
      assertThat(roster.problems()).isEmpty();
    }
  }

  static Stream<Arguments> exports() {
    return Stream.of(
        Arguments.of(
            "Mailchimp",
            """
            Email Address,First Name,Last Name,Address,State,UNSUB_TIME
            a@x.se,Ann,Berg,Main St,IN,
            b@x.se,Bo,,,OK,2026-01-02 10:00
            """,
            "a/Ann Berg/ b/Bo/GONE"),
        Arguments.of(
            "Ghost",
            """
            id,email,name,note,subscribed_to_emails,complimentary_plan,deleted_at
            1,a@x.se,Ann,,true,false,
            2,b@x.se,,,false,false,
            """,
            "a/Ann/ b//GONE"),
        Arguments.of(
            "Substack",
            """
            email,active_subscription,expiry,plan,email_disabled
            a@x.se,false,,other,false
            b@x.se,true,,yearly,true
            """,
            "a// b//GONE"),
        Arguments.of(
            "Buttondown",
            """
            id,email,subscriber_type,unsubscription_date
            1,a@x.se,premium,
            2,b@x.se,unactivated,
            3,c@x.se,undeliverable,
            """,
            "a// b//WAITING c//GONE"),
        Arguments.of(
            "Google Groups",
            """
            Members for group dev@x.se
            Email address,Nickname,Group status,Email status,Email preference,Posting permissions
            a@x.se,Ann,owner,,email,allowed
            b@x.se,,member,,no email,not allowed
            c@x.se,,banned,,email,
            d@x.se,,member,bouncing,email,
            e@x.se,,invited,,,
            f@x.se,,member,,abridged,
            """,
            "a/Ann/mail b//none c//GONE d//GONE e//WAITING f//digest"),
        Arguments.of(
            "groups.io",
            """
            Email,Display Name,User Name,Delivery,Mod Status
            a@x.se,Ann,ab,Special Notices,none
            b@x.se,,,email_delivery_html_digest,owner
            """,
            "a/Ann/none b//digest"),
        Arguments.of(
            "Mailman 2, with options",
            """
            Full name,email address,mod,hide,nomail,digest
            Ann,a@x.se,off,off,off,on
            ,b@x.se,off,off,[B],off
            ,c@x.se,on,off,off,off
            """,
            "a/Ann/digest b//none c//mail"),
        Arguments.of(
            "Mailman 2, who",
            """
            Non-digest (regular) members:
                a@x.se (Ann)

            Digest members:
                b at x.se
            """,
            "a/Ann/mail b//digest"),
        Arguments.of(
            "Mailman 3",
            """
            email,display_name,role,delivery_mode,delivery_status
            a@x.se,Ann,member,mime_digests,enabled
            b@x.se,,member,regular,by_user
            c@x.se,,nonmember,regular,enabled
            """,
            "a/Ann/digest b//none c//GONE"),
        Arguments.of(
            "Sympa, dump",
            """
            date 1700000000
            email a@x.se
            gecos Ann, Berg
            reception digestplain
            subscribed 0

            email b@x.se
            reception mail
            suspend 1

            email c@x.se
            """,
            "a/Ann, Berg/digest b//none c//"),
        Arguments.of(
            "Sympa, review",
            """
            Here are the subscribers of dev@x.se mailing list:

            a@x.se - Ann - Berg - standard (direct
                reception)
            b@x.se -  - no mail

            Total subscribers: 2
            """,
            "a/Ann - Berg/mail b//none"),
        Arguments.of(
            "Swedish",
            """
            Medlemmar 2026;;;
            Förnamn;Efternamn;E-postadress;Vill ha utskick
            Åsa;Ek;a@x.se;Ja
            Bo;Lind, d.y.;b@x.se;Nej
            Cy;;c@x.se;
            """,
            "a/Åsa Ek/ b/Bo Lind, d.y./GONE c/Cy/GONE"),
        Arguments.of(
            "German",
            """
            Name;Vorname;Adresse;E-Mail-Adresse;Status
            Berg;Anna;Weg 1;a@x.se;Aktiv
            Lind;Bo;;b@x.se;abgemeldet
            """,
            "a/Anna Berg/ b/Bo Lind/GONE"),
        Arguments.of(
            "our own table",
            """
            CONFERENCE  ADDRESS  STATE      DELIVERY  NAME
            8           a@x.se   active     digest    Berg, Ann
            8           b@x.se   suspended  mail      -
            9           c@x.se   active     mail      -
            """,
            "a/Berg, Ann/digest b//SUSPENDED"),
        Arguments.of(
            "other addresses",
            """
            Name,Title,Invited by,Email
            Ann,Teacher at Polhem,z@x.se,a@x.se
            """,
            "a/Ann/"),
        Arguments.of(
            "no headings",
            """
            a@x.se,Ann,active
            b@x.se,Bo,unsubscribed
            Cy <c@x.se> digest
            Teacher at Polhem;d@x.se
            Di <e@x.se>,nomail
            """,
            "a/Ann/ b/Bo/GONE c/Cy/digest d/Teacher at Polhem/ e/Di/none"),
        Arguments.of(
            "an address twice",
            """
            Email,Status
            a@x.se,unsubscribed
            a@x.se,active
            Email,Name
            b@x.se,Bo
            """,
            "a//GONE b/Bo/"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("exports")
  void eachRowIsReadAsItsProgramMeansIt(String program, String text, String members) {
    assertThat(summary(read(text))).isEqualTo(members);
    assertThat(read(text).problems()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Email,Status\na@x.se,active\nb@x.se,frozen",
        "Email,State\na@x.se,\nb@x.se,frozen",
        "Email;Newsletter\na@x.se;x\nb@x.se;frozen",
        "\na@x.se,active\nb@x.se,frozen"
      })
  void aStateThatIsNotUnderstoodSubscribesNobodyAndIsNamed(String text) {
    assertThat(summary(read(text))).isEqualTo("a//");
    assertThat(read(text).problems())
        .singleElement()
        .asString()
        .contains("line 3: b@x.se", "frozen");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Teacher at Polhem",
        "Name,Title,Email\nAnn,Teacher at polhem.se,",
        "Name,Invited by,Email\nAnn,z@x.se,",
        "Email,Name,Town\na@x.se,Berg, Ann,Lund",
        "CONFERENCE  ADDRESS\n6  a@x.se\n7  b@x.se"
      })
  void aDoubtfulRowSubscribesNobodyAndIsNamed(String text) {
    assertThat(read(text).members()).isEmpty();
    assertThat(read(text).problems()).hasSize(1);
  }

  @Test
  void aRowChangesOnlyTheChoicesThatItHas() {
    Choices digest = Choices.USUAL.with(Choices.Mode.DIGEST);
    Roster json =
        Roster.ofJson(
            Map.of(
                "entries",
                List.of(Map.of("address", "a@x.se", "state", "active", "moderated", true))),
            CLUB);
    assertThat(json.members().get(0).change(digest))
        .isEqualTo(digest.with("moderated", "true").orElseThrow());
    assertThat(read("a@x.se,mail").members().get(0).change(digest)).isEqualTo(Choices.USUAL);
  }

  @Test
  void aLineWithNoAddressIsNamedAndDeliveryIsKept() {
    Roster roster = read("a@x.se,mime_digests\nsee Bo\nDoe, John <c@x.se>\nd@x.se,nomail\n");
    assertThat(roster.problems()).containsExactly("line 2: there is no address in: see Bo");
    assertThat(summary(roster)).isEqualTo("a//digest c/Doe, John/ d//none");
  }

  @Test
  void aStrayQuoteHidesNobodyAndAnEmptyFileIsAProblem() {
    assertThat(read("\"a@example.com\nb@example.com\n\"C\" <c@example.com>").members())
        .extracting(member -> member.mailbox().address())
        .contains("b@example.com", "c@example.com");
    assertThat(read("Name,Email\n").problems()).containsExactly("there is no address in the file");
  }
}
