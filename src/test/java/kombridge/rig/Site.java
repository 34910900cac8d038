package kombridge.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Clock;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import kombridge.config.Config;
import kombridge.config.ConfigException;
import kombridge.config.ConfigFile;
import kombridge.kom.Calls;
import kombridge.kom.ConfNo;
import kombridge.kom.TextNo;
import kombridge.store.PrivateFiles;
import kombridge.store.Store;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/**
 * The gateway, run through its launcher, between a real lyskomd and a mail sink. The conference
 * {@code dev} mirrors {@link #LIST}. Alice is a member of every conference, and the administrator
 * supervises them.
 */
public final class Site implements AutoCloseable {
  public static final String DOMAIN = "kom.example.org";
  public static final String DEV = "dev@" + DOMAIN;
  public static final String LIST = "dev@lists.example.net";
  public static final String JOE = "joe@example.com";
  public static final String PASSWORD = "gatepass";

  private static final boolean MEASURES_COVERAGE =
      System.getenv().getOrDefault("KOMBRIDGE_JAVA_OPTS", "").contains("jacoco");

  public final Path folder = Files.createTempDirectory("kombridge-");
  public final Path config = folder.resolve("kombridge.toml");
  public final Path state = folder.resolve("state");
  public final Lyskomd server = new Lyskomd(folder.resolve("lyskomd"));
  public final Sink sink = new Sink();
  public final int smtpPort = Ports.free();
  public final Map<String, String> environment = new HashMap<>();
  public final ConfNo gateway;
  public final ConfNo dev;
  public Person admin;
  public Person alice;
  public volatile Process daemon;

  /** The words that start the program. */
  public List<String> launcher = List.of(Path.of("bin/kombridge").toAbsolutePath().toString());

  private final Map<String, Map<String, Object>> tables = new LinkedHashMap<>();
  private final ConfNo aliceNo;
  private int markers;

  public Site() throws IOException {
    admin = server.admin();
    gateway = admin.kom.call(Calls.createPerson("Mail gateway", PASSWORD));
    aliceNo = admin.kom.call(Calls.createPerson("Alice Åkesson", "alice"));
    reconnect();
    set("state-dir", state)
        .set("lyskom.host", "127.0.0.1")
        .set("lyskom.port", server.port)
        .set("lyskom.person", gateway)
        .set("lyskom.password", PASSWORD)
        .set("mail.domain", DOMAIN)
        .set("smtp.listen", "127.0.0.1:" + smtpPort)
        .set("relay.host", "127.0.0.1")
        .set("relay.port", sink.port)
        .set("relay.retry-after", "200ms");
    dev = served("dev");
    set(dev, "list", LIST);
  }

  /** Retries an assertion until it holds, for a minute at most. */
  public static void eventually(ThrowingRunnable assertion) {
    Awaitility.await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(20))
        .pollInSameThread()
        .dontCatchUncaughtExceptions()
        .atMost(Duration.ofMinutes(1))
        .ignoreExceptionsInstanceOf(IOException.class)
        .untilAsserted(assertion);
  }

  /** Logs the people in again, as after a restart of the server. */
  public void reconnect() throws IOException {
    admin.close();
    admin = server.admin();
    alice = new Person(server.port, aliceNo, "alice");
  }

  public Person newPerson(String name) throws IOException {
    return new Person(server.port, admin.kom.call(Calls.createPerson(name, "secret")), "secret");
  }

  /** Sets {@code table.key}; null takes it away. */
  public Site set(String name, Object value) {
    int dot = name.lastIndexOf('.');
    tables
        .computeIfAbsent(name.substring(0, Math.max(dot, 0)), table -> new LinkedHashMap<>())
        .compute(name.substring(dot + 1), (key, old) -> value);
    return this;
  }

  public Site set(ConfNo conference, String key, Object value) {
    return set(conference + "." + key, value);
  }

  /** A conference that the gateway does not serve. */
  public ConfNo conference(String name, int... flags) throws IOException {
    ConfNo number = admin.createConference(name, flags);
    admin.addMember(number, aliceNo);
    return number;
  }

  /** A conference with its name as its address. The gateway is invited if it is closed. */
  public ConfNo served(String name, int... flags) throws IOException {
    ConfNo number = conference(name, flags);
    if (IntStream.of(flags).anyMatch(flag -> flag == Person.READ_PROTECTED)) {
      admin.addMember(number, gateway);
    }
    set(number, "number", number).set(number, "address", name);
    return number;
  }

  /** Turns the web listener on, and returns its URL. */
  public String withWeb() {
    String address = "127.0.0.1:" + Ports.free();
    set("web.listen", address).set("web.url", "http://" + address + "/mail");
    return "http://" + address + "/mail";
  }

  public static String at(String localPart) {
    return localPart + "@" + DOMAIN;
  }

  public void writeConfig() throws IOException {
    StringBuilder text = new StringBuilder();
    tables.forEach(
        (table, values) -> {
          text.append(
              table.isEmpty() || values.isEmpty()
                  ? ""
                  : table.matches("\\d+") ? "\n[[conference]]\n" : "\n[" + table + "]\n");
          values.forEach(
              (key, value) -> text.append(key).append(" = ").append(toml(value)).append('\n'));
        });
    if (!Processes.text(config).contentEquals(text)) {
      PrivateFiles.write(config, out -> out.write(text.toString().getBytes(UTF_8)));
    }
  }

  private static String toml(Object value) {
    if (value instanceof List<?> list) {
      return list.stream().map(Site::toml).collect(joining(", ", "[", "]"));
    }
    return value instanceof String || value instanceof Path
        ? ConfigFile.quote(value.toString())
        : value.toString();
  }

  /** Opens the store in this process. */
  public Store openStore() throws IOException {
    return openStore(Duration.ZERO);
  }

  /** The same, with a clock that is so far ahead. */
  public Store openStore(Duration ahead) throws IOException {
    writeConfig();
    try {
      Config read = ConfigFile.read(config);
      return Store.open(() -> read, Clock.offset(Clock.systemUTC(), ahead));
    } catch (ConfigException e) {
      throw new IOException(e);
    }
  }

  public ProcessBuilder command(Object... words) throws IOException {
    writeConfig();
    ProcessBuilder builder =
        new ProcessBuilder(
            Stream.concat(launcher.stream(), Stream.of(words).map(String::valueOf)).toList());
    builder.environment().put("KOMBRIDGE_CONFIG", config.toString());
    builder.environment().putAll(environment);
    return builder;
  }

  public Processes.Result run(Object... words) throws IOException {
    return Processes.run(command(words), new byte[0]);
  }

  /** Runs a command with a mail on its standard input. */
  public Processes.Result pipe(String mail, Object... words) throws IOException {
    return Processes.run(command(words), Mails.bytes(mail));
  }

  public Processes.Result deliver(String mail) throws IOException {
    return pipe(mail, "deliver", "--sender", JOE, "dev");
  }

  public void serve() throws IOException {
    int start = log().length();
    Process started =
        Processes.start(
            command("serve")
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(folder.resolve("log").toFile())));
    daemon = started;
    eventually(
        () ->
            assertThat(!started.isAlive() || log().indexOf("kombridge ready", start) >= 0)
                .isTrue());
    assertThat(started.isAlive()).as(this::log).isTrue();
  }

  public String log() {
    return Processes.text(folder.resolve("log"));
  }

  public void awaitLog(String words) {
    eventually(() -> assertThat(log()).contains(words));
  }

  /** Stops the daemon with SIGTERM, and returns its exit status. */
  public int stop() {
    return Processes.signal(daemon, "TERM")
        .onExit()
        .orTimeout(1, TimeUnit.MINUTES)
        .join()
        .exitValue();
  }

  public void kill() {
    daemon.destroyForcibly().onExit().join();
  }

  /** Has the daemon read the file as it is, and returns what it logs of that. */
  public String reload() {
    int start = log().length();
    Processes.signal(daemon, "HUP");
    eventually(() -> assertThat(log().substring(start)).contains("reloaded"));
    return log().substring(start);
  }

  /** Connects over SMTP, and starts the daemon if it never was. */
  public Wire smtp() throws IOException {
    if (daemon == null) {
      serve();
    }
    Wire wire = new Wire(smtpPort);
    wire.say("EHLO client.example.com");
    return wire;
  }

  /** Returns the deciding reply. With no recipients, the mail is for {@code dev}. */
  public String sendFrom(String sender, String mail, String... to) throws IOException {
    try (Wire wire = smtp()) {
      return wire.send(sender, mail, to.length == 0 ? new String[] {DEV} : to);
    }
  }

  public String send(String mail, String... to) throws IOException {
    return sendFrom(JOE, mail, to);
  }

  /** Sends a mail that must be accepted, and returns the texts that it became. */
  public List<Text> importedFrom(String sender, String mail, String... to) throws IOException {
    TextNo first = admin.nextText();
    assertThat(sendFrom(sender, mail, to)).startsWith("250");
    return settle(first);
  }

  public List<Text> imported(String mail, String... to) throws IOException {
    return importedFrom(JOE, mail, to);
  }

  /** The one text that a mail becomes. */
  public Text text(String mail, String... to) throws IOException {
    List<Text> texts = imported(mail, to);
    assertThat(texts).hasSize(1);
    return texts.get(0);
  }

  /** All texts, once the mail that has been accepted so far is dealt with. */
  public List<Text> settle() throws IOException {
    return settle(new TextNo(1));
  }

  private List<Text> settle(TextNo first) throws IOException {
    String reply = send(Mails.mail("marker"));
    assertThat(reply).startsWith("250");
    awaitLog(" " + reply.substring(reply.lastIndexOf(' ') + 1) + " imported");
    return admin.texts(first).stream().filter(text -> !text.subject().equals("marker")).toList();
  }

  /** How many rows the store has in a table, which a condition may follow. */
  public long count(String rows) throws IOException {
    try (java.sql.Connection db =
            DriverManager.getConnection("jdbc:sqlite:" + state.resolve("kombridge.db"));
        Statement statement = db.createStatement();
        ResultSet result = statement.executeQuery("SELECT count(*) FROM " + rows)) {
      return result.getLong(1);
    } catch (SQLException e) {
      throw new IOException(e);
    }
  }

  /** All mail that has left, once a later text in {@code dev} has come through. */
  public List<Sink.Sent> exported() throws IOException {
    // A round of the follower takes dev first, so the second marker comes after all of the first's.
    for (int round = 0; round < 2; round++) {
      String marker = "marker " + ++markers + ".";
      alice.write(dev, marker + "\n");
      sink.await(marker);
    }
    eventually(
        () -> assertThat(count("turn WHERE due_at = 0")).as("deliveries that are due").isZero());
    return sink.got.stream().filter(sent -> !sent.subject().startsWith("marker")).toList();
  }

  @Override
  public void close() throws IOException {
    if (daemon != null && MEASURES_COVERAGE) {
      // The agent writes what it has seen when the JVM exits, which a killed one does not.
      daemon.destroy();
      daemon.onExit().completeOnTimeout(daemon, 30, TimeUnit.SECONDS).join();
    }
    if (daemon != null) {
      kill();
    }
    String log = log();
    server.close();
    sink.close();
    Processes.deleteTree(folder);
    assertThat(log).doesNotContain("internal error", "could not be done", PASSWORD);
  }
}
