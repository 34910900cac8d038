package kombridge.mime;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CharactersTest {
  private static Headers headers(String lines) {
    return Mails.read("X-Test: 1\n" + lines + "\n\nBody").headers();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          iso-8859-1     | windows-1252 | “quoted” for 5 €
          ISO8859_15     | ISO-8859-15  | 5 €
          iso-8859-1     | UTF-8        | blåbär
          us-ascii       | ISO-8859-1   | blåbär
          utf-8          | ISO-8859-1   | Räksmörgås på ön
          unknown-8bit   | ISO-8859-1   | Så här är det, åäö
          x-nonsense     | UTF-8        | ☃
          iso-8859-8-i   | ISO-8859-8   | שלום
          cp-1251        | windows-1251 | Привет
          ks_c_5601-1987 | MS949        | 똠방각하
          shift_jis      | MS932        | ①髙
          gb2312         | GBK          | 朱镕基
          gb2312         | UTF-8        | 这是一封邮件
          iso-2022-jp    | ISO-2022-JP  | こんにちは
          us-ascii       | ISO-2022-JP  | こんにちは
          iso-2022-jp    | Shift_JIS    | これは日本語のメールです。どうぞよろしくお願いします。
          iso-2022-kr    | ISO-2022-KR  | 안녕하세요
          utf-16         | UTF-16       | snow ☃
          utf-16         | UTF-16LE     | snow ☃
          utf-8          | x-UTF-16LE-BOM | snow ☃
          utf-32         | UTF-32       | snow ☃
          utf-16         | UTF-8        | it was never wide
          macintosh      | x-MacRoman   | blåbär
          ''             | KOI8-R       | Здравствуйте, это обычное письмо на русском языке.
          """)
  void textIsReadAsItsSenderMeantIt(String label, String charset, String text) {
    assertThat(Charsets.decode(text.getBytes(Charset.forName(charset)), label)).isEqualTo(text);
  }

  @Test
  void theSevenBitCharsetsThatJavaLacksAreRead() {
    assertThat(Charsets.decode(Mails.bytes("bl+AOU-b+AOQ-r 1+-1 +JgM."), "unicode-1-1-utf-7"))
        .isEqualTo("blåbär 1+1 ☃.");
    assertThat(Charsets.decode(Mails.bytes("~{VPND~} ~~"), "hz-gb-2312")).isEqualTo("中文 ~");
  }

  @Test
  void aLatin1FooterDoesNotSpoilAUtf8Mail() {
    assertThat(Charsets.decode(Mails.bytes(Mails.utf8("blåbär ☃") + "\nHälsningar"), "utf-8"))
        .isEqualTo("blåbär ☃\nHälsningar");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          =?utf-8?B?csM=?= =?UTF-8?B?pGth?=                   | räka
          =?utf-8?Q?r=C3?= =?utf-8?B?pGth?=                   | räka
          =?utf-8?Q?r=C?= =?utf-8?Q?3=A4ka?=                  | räka
          =?utf-8?B?csOka?= =?utf-8?B?2E=?=                   | räka
          =?utf-8?B?YQ?= =?utf-8?B?Yg?=                       | ab
          =?iso-8859-1?q?r=E4ka?= =?utf-8?q?_=E2=98=83?=      | räka ☃
          Re:=?iso-8859-1*sv?Q?en r=E4ka?=!                   | Re:en räka!
          =?utf-8?Q?really??=                                 | really?
          =?utf-8?Q?cut_off_=C3=A4                            | cut off ä
          =?utf-8?Q?a=0D=0Ab=1B[31mc=07?=                     | a bc
          1 =? 2 ?= 3                                         | 1 =? 2 ?= 3
          """)
  void encodedWordsAreReadHoweverTheyAreSplit(String written, String meant) {
    assertThat(headers("Subject: " + written).text("Subject")).isEqualTo(meant);
  }

  @Test
  void aRawHeaderIsReadInTheCharsetOfTheBody() {
    assertThat(
            Mails.read(
                    "Subject: "
                        + Mails.in("KOI8-R", "Да")
                        + "\n"
                        + Mails.multipart("mixed", "Content-Type: text/plain; charset=koi8-r\n\nx"))
                .subject())
        .isEqualTo("Да");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          filename*=utf-8''r%C3%A4ka.txt                                 | räka.txt
          filename*1*=%A4ka.txt; filename*0*=utf-8'sv'r%C3               | räka.txt
          filename*0="100%"; filename*1*=%20r%E4tt                       | 100% rätt
          filename="plain"; filename*=iso-8859-1''%E4kta                 | äkta
          filename*0="=?utf-8?B?csO"; filename*1="ka2E=?="               | räka
          filename=my notes (1).txt; size=3                              | my notes (1).txt
          filename="a;b=c.txt"                                           | a;b=c.txt
          filename="../../etc/passwd"                                    | passwd
          filename="C:\\temp\\new.doc"                                   | new.doc
          filename="=?utf-8?Q?..=2Fx=E2=80=AEfdp.exe?="                  | xfdp.exe
          """)
  void aFileNameIsDecodedAndHasNoFolder(String parameters, String name) {
    assertThat(
            Mails.read(
                    "Content-Type: application/pdf\nContent-Disposition: attachment; "
                        + parameters
                        + "\n\nx")
                .files())
        .extracting(Part.File::name)
        .containsExactly(name);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '~',
      textBlock =
          """
          a@x.se (Ann A), "B, Bo" <b@x.se>                      | Ann A=a@x.se B, Bo=b@x.se
          Doe, John <j@x.se>                                    | Doe, John=j@x.se
          Team: a@x.se, Bo <b@x.se>; (end), c@x.se              | =a@x.se Bo=b@x.se =c@x.se
          undisclosed-recipients:;                              | ~~
          Pete(a \\) chap) <pete(his)@x . se>                    | Pete=pete@x.se
          Mary <@relay.se,@other.se:m@x.se>                     | Mary=m@x.se
          =?utf-8?Q?=C3=96berg,_=C3=85sa?= <a@x.se>             | Öberg, Åsa=a@x.se
          "=?utf-8?Q?=C3=85sa?=" <a@x.se>; b@x.se               | Åsa=a@x.se =b@x.se
          =?utf-8?Q?=C3=85sa_<a@x.se>?=                         | Åsa=a@x.se
          "Unclosed <u@x.se>                                    | Unclosed=u@x.se
          Joe Public joe@x.se                                   | Joe Public=joe@x.se
          "odd one"@x.se                                        | ="odd one"@x.se
          ann at x.se (Ann)                                     | Ann=ann@x.se
          root (Cron Daemon)                                    | Cron Daemon=root
          """)
  void addressesAreReadAsMailersWriteThem(String written, String meant) {
    assertThat(
            headers("To: " + written).mailboxes("To").stream()
                .map(mailbox -> mailbox.name() + "=" + mailbox.address())
                .collect(joining(" ")))
        .isEqualTo(meant);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          Tue, 3 Mar 2026 10:20:30 +0100 (CET)   | 2026-03-03 10:20:30 +0100
          3 Mar 26 10:20 EST                     | 2026-03-03 10:20:00 -0500
          Tuesday, 03-Mar-98 10.20.30 CEST       | 1998-03-03 10:20:30 +0200
          tis, 3 okt 2026 1:02:03 GMT+5:30       | 2026-10-03 01:02:03 +0530
          3 Mar 100 10:20:60 MET DST             | 2000-03-03 10:20:59 +0200
          2026-03-03T10:20:30.5Z                 | 2026-03-03 10:20:30 +0000
          2026-03-03 10:20:30 -03:30             | 2026-03-03 10:20:30 -0330
          Tue Mar  3 10:20:30 2026               | 2026-03-03 10:20:30
          Tue Mar  3 10:20:30 PST 2026           | 2026-03-03 10:20:30 -0800
          March 3, 2026 12:20 AM -0000           | 2026-03-03 00:20:00 +0000
          3 Mar 2026 10:20:30 +9999              | 2026-03-03 10:20:30
          31 Feb 2026 10:20:30 +0100             | ''
          soon                                   | ''
          """)
  void datesKeepTheSendersZone(String written, String meant) {
    assertThat(headers("Date: " + written).date().map(MailDate::toString).orElse(""))
        .isEqualTo(meant);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          <a@x> (Joe <joe@x>'s message of "Tue")  | <a@x>
          <a@x>,<b @x>                            | <a@x> <b@x>
          bare@x                                  | <bare@x>
          Your message of "Tue <3>" <a@x>         | <a@x>
          your message of Tuesday                 | ''
          <>                                      | ''
          """)
  void messageIdsAreFoundAmongProse(String written, String meant) {
    assertThat(String.join(" ", headers("References: " + written).ids("References")))
        .isEqualTo(meant);
  }

  @Test
  void noTerminalControlReachesTheBody() {
    assertThat(
            Mails.read(
                    "Subject: x\n\n"
                        + "\u001b[1;31mred\u001b[0m\u001b]0;title\u0007 a\bb\u007f\r\r\n"
                        + "c\r"
                        + "d\te")
                .body())
        .isEqualTo("red ab\nc\nd\te");
    assertThat(Mails.read("Content-Type: text/html\n\na&#27;[2Jb&#7;").body()).isEqualTo("ab");
  }
}
