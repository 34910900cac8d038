package kombridge.mime;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static kombridge.rig.Mails.multipart;
import static kombridge.rig.Mails.read;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Base64;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import kombridge.rig.Mails;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class StructureTest {
  private static final String PLAIN = "Content-Type: text/plain\n\nplain";
  private static final String HTML = "Content-Type: text/html\n\n<p>rich</p>";

  /** The body, and then each part's name and content, or a whole mail in brackets. */
  private static String summary(Mail mail) throws IOException {
    StringBuilder summary = new StringBuilder(mail.body());
    for (Part part : mail.parts()) {
      summary.append(
          part instanceof Part.File file
              ? " {" + file.name() + "=" + new String(file.content().bytes(), ISO_8859_1) + "}"
              : " [" + ((Mail) part).subject() + ": " + summary((Mail) part) + "]");
    }
    return summary.toString();
  }

  private static Arguments row(String what, String mail, String summary) {
    return Arguments.of(Named.of(what, mail), summary);
  }

  static Stream<Arguments> mails() {
    String mixed = "Content-Type: multipart/mixed; boundary=b\n\n";
    String base64 = "Content-Transfer-Encoding: base64\n\n";
    String inner = "Subject: inner\n\nforwarded";
    return Stream.of(
        row("the plain alternative", multipart("alternative", PLAIN, HTML), "plain"),
        row("HTML where the plain one is empty", multipart("alternative", "\n ", HTML), "rich"),
        row(
            "plain before enriched",
            multipart("alternative", PLAIN, "Content-Type: text/enriched\n\n<bold>rich</bold>"),
            "plain"),
        row(
            "files inside alternatives",
            multipart(
                "alternative",
                PLAIN,
                multipart("related", HTML, Mails.file("a.png")),
                "Content-Type: text/calendar\n\nBEGIN"),
            "plain {a.png=a.png} {=BEGIN}"),
        row(
            "a footer among alternatives",
            multipart("alternative", PLAIN, HTML, "\nfooter"),
            "plain\n\nfooter"),
        row(
            "text around a picture",
            multipart("mixed", "\nabove", Mails.file("a.png"), "\nbelow"),
            "above\n\nbelow {a.png=a.png}"),
        row(
            "a named text after the body",
            multipart("mixed", PLAIN, "Content-Disposition: inline; filename=a.diff\n\n-a\r\n+b"),
            "plain {a.diff=-a\n+b}"),
        row(
            "a signature",
            multipart("signed", PLAIN, "Content-Type: application/pgp-signature\n\nSIG"),
            "plain {=SIG}"),
        row(
            "a forward",
            multipart("mixed", PLAIN, "Content-Type: message/rfc822\n\n" + inner),
            "plain [inner: forwarded]"),
        row(
            "an encoded forward",
            "Content-Type: message/rfc822\n"
                + base64
                + Base64.getEncoder().encodeToString(Mails.bytes(inner)),
            " [inner: forwarded]"),
        row(
            "a digest",
            multipart("digest", "\n" + inner, "\nFrom joe@example.com\nSubject: two\n\nsecond"),
            " [inner: forwarded] [two: second]"),
        row("no boundary at all", mixed + "still here", "still here"),
        row("no closing boundary", mixed + "--b\n\none\n--b\n\ntwo", "one\n\ntwo"),
        row("no first boundary", mixed + PLAIN + "\n--b\n\ntwo\n--b--", "plain\n\ntwo"),
        row(
            "another boundary than the declared",
            mixed + "--real\n" + PLAIN + "\n--real\n" + Mails.file("a") + "\n--real--",
            "plain {a=a}"),
        row(
            "an inner multipart that is never closed",
            mixed
                + "--b\nContent-Type: multipart/mixed; boundary=c\n\n--c\n\none\n--b\n\ntwo\n--b--",
            "one\n\ntwo"),
        row(
            "an inner multipart with the outer's boundary",
            mixed + "--b\n" + mixed + "--b\n\none\n--b--\n--b\n\ntwo\n--b--",
            "one\n\ntwo"),
        row(
            "a boundary that starts another line",
            mixed + "--b\n\n--bb\n--b \n\ntwo\n--b--",
            "--bb\n\ntwo"),
        row(
            "text outside the boundaries",
            mixed + "before\n--b\n\ninside\n--b--\nafter",
            "before\n\ninside\n\nafter"),
        row(
            "the usual preamble",
            mixed + "This is a multi-part message in MIME format.\n--b\n\ninside\n--b--\n\n",
            "inside"),
        row(
            "a part without headers",
            mixed + "--b\nNote: no headers\nhere\n--b--",
            "Note: no headers\nhere"),
        row(
            "no empty line after the headers",
            "Subject: s\nThe body\nPS: more",
            "The body\nPS: more"),
        row(
            "a header that is folded without a space",
            "Subject: s\nbroken\n" + base64 + "aGVq",
            "hej"),
        row("no headers at all", "Just words.", "Just words."),
        row("a byte-order mark", Mails.utf8("\ufeff") + base64 + "aGVq", "hej"),
        row(
            "a footer after Base64",
            base64 + "aGVqIGRhZw==\n\n-- \nList footer",
            "hej dag\n\n\n\n-- \nList footer"),
        row("Base64 without padding", base64 + "aGVqIGRhZw", "hej dag"),
        row(
            "Base64 with empty lines in it",
            base64 + "YWJj".repeat(19) + "\n\n" + "YWJj".repeat(19) + "\n\nZW5k",
            "abc".repeat(38) + "end"),
        row(
            "Base64 with a damaged line",
            base64 + "YWJj".repeat(19) + "\n!!\n" + "YWJj".repeat(19),
            "abc".repeat(38)),
        row(
            "a footer after a full line of Base64",
            base64 + "YWJj".repeat(19) + "\n\n-- \nbye",
            "abc".repeat(19) + "\n\n\n\n-- \nbye"),
        row("Base64 in padded pieces", base64 + "aA==\nZWo=", "hej"),
        row(
            "plain text that claims to be Base64",
            base64 + "This was never encoded.",
            "This was never encoded."),
        row(
            "faulty quoted-printable",
            "Content-Transfer-Encoding: Quoted-Printable;\n\na=-1 b=3d= \nc =ZZ=",
            "a=-1 b=c =ZZ"),
        row("an unknown encoding", "Content-Transfer-Encoding: 8bits\n\na=3D", "a=3D"),
        row(
            "binary data that claims to be text",
            "Content-Type: text/plain\n\n\1\2\3\4\5\6\0x",
            " {=\1\2\3\4\5\6\0x}"),
        row(
            "a uuencoded file",
            "Subject: s\n\nsee\nbegin 644 ../cat.txt\n#0V%T\n`\nend\nbye",
            "see\nbye {cat.txt=Cat}"),
        row(
            "a uuencoded part",
"""
Content-Type: image/gif; name=c
Content-Transfer-Encoding: x-uuencode

begin 644 c
#0V%T
`
end
\
""",
            " {c=Cat}"),
        row(
            "prose that looks uuencoded",
            "Subject: s\n\nbegin 644 times\nand never\nend",
            "begin 644 times\nand never\nend"),
        row(
            "flowed text",
"""
Content-Type: text/plain; format=flowed

> one\s
> two
>> deep\s
three\s
four
 From
--\s
sig\
""",
            "> one two\n>> deep \nthree four\nFrom\n-- \nsig"),
        row(
            "flowed text with delsp",
            "Content-Type: text/plain; format=flowed; delsp=yes\n\nhttp://x/a \nb  \nc",
            "http://x/ab c"),
        row(
            "winmail.dat",
            multipart(
                "mixed",
                PLAIN,
                Mails.file(
                    "application/ms-tnef", "winmail.dat", tnef("plain", "memo.txt", "packed"))),
            "plain {memo.txt=packed}"),
        row(
            "winmail.dat with the only body",
            Mails.file("application/octet-stream", "winmail.dat", tnef("packed body", "a", "b")),
            "packed body {a=b}"),
        row(
            "a damaged winmail.dat",
            Mails.file("application/ms-tnef", "winmail.dat", Mails.bytes("x\u009f>\"zz\7")),
            " {winmail.dat=x\u009f>\"zz\7}"));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("mails")
  void noPartVanishes(String mail, String expected) throws IOException {
    assertThat(summary(read(mail))).isEqualTo(expected);
    assertThat(summary(read(mail.replace("\r\n", "\n").replace("\n", "\r\n")))).isEqualTo(expected);
  }

  /**
   * MS-OXTNEF: a signature and a key, and then attributes with a level, an ID, a length and a sum.
   */
  private static byte[] tnef(String body, String name, String content) {
    ByteBuffer out =
        ByteBuffer.allocate(500)
            .order(ByteOrder.LITTLE_ENDIAN)
            .putInt(0x223e9f78)
            .putShort((short) 1);
    List<Map.Entry<Integer, String>> attributes =
        List.of(
            Map.entry(0x0002800c, body + "\0"),
            Map.entry(0x00069002, "\0".repeat(14)),
            Map.entry(0x00018010, name + "\0"),
            Map.entry(0x0006800f, content));
    for (Map.Entry<Integer, String> attribute : attributes) {
      out.put((byte) (attribute.getKey() == 0x0002800c ? 1 : 2))
          .putInt(attribute.getKey())
          .putInt(attribute.getValue().length())
          .put(Mails.bytes(attribute.getValue()))
          .putShort((short) attribute.getValue().chars().sum());
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '~',
      textBlock =
          """
          <style>p{}</style><p>Fish &amp;   chips</p><p>Two<br>lines</p>                     ~ Fish & chips¶¶Two¶lines
          <a href="https://x.se/m">Menu</a> <a href="https://x.se/">x.se</a> <a href="#t">up</a> ~ Menu <https://x.se/m> x.se up
          <ul><li>one<ol start=3><li>a<li><p>b</ol><li>two<br>more</ul>                      ~ * one¶  3. a¶  4. b¶* two¶  more
          Said:<blockquote><p>one<p>two<blockquote>deep</blockquote></blockquote>Yes         ~ Said:¶¶> one¶>¶> two¶>¶> > deep¶¶Yes
          <table><tr><th>A<th>B<tr><td>1<td><td>2</table>                                    ~ A | B¶1 |  | 2
          <pre>a  b¶ c</pre><img alt=Cat src=https://x.se/c><script>x()</script>             ~ a  b¶ c¶¶[Cat] <https://x.se/c>
          <div>one</div><div><br></div><div>two</div><div style="display:none">no</div>      ~ one¶¶two
          <p class=MsoNormal>a</p><p class=MsoNormal>b</p><p class=MsoNormal>&nbsp;</p><p class=MsoNormal>c ~ a¶b¶¶c
          <meta charset=koi8-r>äÁ                                                            ~ Да
          """)
  void htmlBecomesReadableText(String html, String text) {
    Mail mail = read("Content-Type: text/html\n\n" + html.replace('¶', '\n'));
    assertThat(mail.body()).isEqualTo(text.replace('¶', '\n'));
    assertThat(mail.htmlOnly()).isTrue();
  }

  @Test
  void htmlCanBeKeptBesideItsText() throws IOException {
    assertThat(
            summary(
                Mail.read(
                    Content.of(Mails.bytes(multipart("alternative", PLAIN, HTML))),
                    MailLimits.LOOSE,
                    true)))
        .isEqualTo("plain {=<p>rich</p>}");
  }

  @Test
  void textPastTheBodyLimitBecomesAFile() throws IOException {
    assertThat(
            summary(
                Mail.read(
                    Content.of(Mails.bytes(multipart("mixed", PLAIN, "\nlonger"))),
                    new MailLimits(1000, 9, 9, 9, 10),
                    false)))
        .isEqualTo("plain {=longer}");
  }

  @Test
  void markupWithTooManyTagsForTheHeapBecomesAFile() {
    assertThat(read("Content-Type: text/html\n\n" + "<b><p>x".repeat(200_000)).files())
        .extracting(Part.File::type)
        .containsExactly("text/html");
  }

  @Test
  void eachLimitAllowsItsNumberAndRefusesOneMore() {
    Map<String, IntFunction<String>> mails =
        Map.of(
            "limits.nesting", more -> "Content-Type: message/rfc822\n\n".repeat(100 + more) + "x",
            "limits.parts",
                more ->
                    multipart(
                        "mixed", Collections.nCopies(1000 + more, "\nx").toArray(String[]::new)),
            "limits.received", more -> "Received: by x\n".repeat(50 + more) + "\nx",
            "limits.headers", more -> "Subject: " + "x".repeat(999_991 + more) + "\n\nx");
    mails.forEach(
        (limit, mail) -> {
          assertThat(read(mail.apply(0)).headers().written()).isNotEmpty();
          assertThatThrownBy(() -> read(mail.apply(1)))
              .hasCauseInstanceOf(LimitException.class)
              .hasMessageContaining(limit);
        });
  }
}
