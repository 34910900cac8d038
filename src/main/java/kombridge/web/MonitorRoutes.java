package kombridge.web;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import io.prometheus.metrics.expositionformats.PrometheusTextFormatWriter;
import io.prometheus.metrics.model.snapshots.CounterSnapshot;
import io.prometheus.metrics.model.snapshots.CounterSnapshot.CounterDataPointSnapshot;
import io.prometheus.metrics.model.snapshots.GaugeSnapshot;
import io.prometheus.metrics.model.snapshots.Labels;
import io.prometheus.metrics.model.snapshots.MetricSnapshots;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import kombridge.config.Conference;
import kombridge.kom.ConfNo;
import kombridge.store.Backlog;
import kombridge.store.Store;
import kombridge.store.Tally;
import kombridge.store.Troubles;

/** {@code /metrics} for Prometheus, and {@code /healthz}. Neither shows any address or subject. */
public final class MonitorRoutes implements HttpHandler {
  private final Store store;
  private final Supplier<Health> health;

  public MonitorRoutes(Store store, Supplier<Health> health) {
    this.store = store;
    this.health = health;
  }

  @Override
  public void handle(HttpExchange exchange) throws IOException {
    if (!HttpListener.allows(exchange, "GET", "HEAD")) {
      HttpListener.replyText(exchange, 405, "Method not allowed.");
      return;
    }
    switch (String.valueOf(exchange.getRequestURI().getPath())) {
      case "/metrics" -> {
        ByteArrayOutputStream text = new ByteArrayOutputStream();
        PrometheusTextFormatWriter.create().write(text, metrics());
        HttpListener.reply(
            exchange, 200, PrometheusTextFormatWriter.CONTENT_TYPE, text.toByteArray());
      }
      case "/healthz" -> {
        String trouble = health.get().trouble();
        HttpListener.replyText(
            exchange, trouble.isEmpty() ? 200 : 503, trouble.isEmpty() ? "ok" : trouble);
      }
      default -> HttpListener.replyText(exchange, 404, "Try /metrics or /healthz.");
    }
  }

  private MetricSnapshots metrics() {
    Health now = health.get();
    Backlog backlog = store.backlog();
    CounterSnapshot.Builder mails =
        CounterSnapshot.builder()
            .name("kombridge_mails")
            .help("Incoming mails and outgoing deliveries since the start, by what happened.");
    for (Tally.Event event : Tally.Event.values()) {
      mails.dataPoint(event(event.name().toLowerCase(Locale.ROOT), store.tally().get(event)));
    }
    GaugeSnapshot.Builder lags =
        GaugeSnapshot.builder()
            .name("kombridge_conference_lag_texts")
            .help("Texts in the conference that the export has not yet looked at.");
    now.lags()
        .forEach(
            (conference, lag) ->
                lags.dataPoint(point(Labels.of("conference", conference.toString()), lag)));
    GaugeSnapshot.Builder followed =
        GaugeSnapshot.builder()
            .name("kombridge_conference_followed")
            .help("0 while the conference cannot be read.");
    Troubles troubles = store.troubles();
    Map<ConfNo, String> unfollowed = troubles.conferences();
    for (Conference conference : store.served().all()) {
      followed.dataPoint(
          point(
              Labels.of("conference", conference.number().toString()),
              unfollowed.containsKey(conference.number()) ? 0 : 1));
    }
    boolean refused = troubles.get(Troubles.Kind.RELAY).isPresent();
    CounterSnapshot.Builder announcements =
        CounterSnapshot.builder()
            .name("kombridge_announcements")
            .help("Texts that were to be announced in a chat, by what happened.");
    for (boolean sent : List.of(true, false)) {
      announcements.dataPoint(event(sent ? "sent" : "dropped", store.chatNotes().total(sent)));
    }
    return MetricSnapshots.of(
        mails.build(),
        announcements.build(),
        gauge(
            "haver_connected",
            "1 while logged in to a chat server.",
            store.config().haver().isPresent() && store.chatNotes().trouble().isEmpty()),
        gauge(
            "mailbox_connected",
            "1 while a mailbox can be read.",
            store.config().mailbox().isPresent() && troubles.get(Troubles.Kind.MAILBOX).isEmpty()),
        gauge(
            "mailbox_left",
            "Mails that could not be taken, and are still in the mailbox.",
            store.mailbox().left().size()),
        lags.build(),
        followed.build(),
        gauge("relay_refuses", "1 while the relay refuses the gateway.", refused),
        gauge(
            "sending_paused",
            "1 while no mail is sent, because the relay's limit or relay.rate is reached.",
            troubles.pause().isPresent() || store.atRateUntil().isPresent()),
        gauge(
            "setup_fault",
            "1 while the relay refuses the gateway, and for a day after a bounce that blames the"
                + " gateway's set-up.",
            refused || troubles.get(Troubles.Kind.REPORTED).isPresent()),
        gauge(
            "set_aside",
            "Failed tasks, such as a text to mail or a post to pass on. See kombridge queue list.",
            store.chores().allSetAside().size()),
        gauge(
            "import_stalled",
            "1 while mail waits and the import makes no progress.",
            store.importStall().isPresent()),
        gauge(
            "store_damaged",
            "1 if the database was found damaged when old mail was last removed.",
            troubles.get(Troubles.Kind.DAMAGE).isPresent()),
        gauge("healthy", "1 if /healthz says ok.", now.trouble().isEmpty()),
        gauge("lyskom_connected", "1 while logged in to lyskomd.", now.connected()),
        gauge("inbox_waiting", "Mails that wait to become texts.", backlog.incoming()),
        gauge(
            "inbox_oldest_seconds",
            "How long the oldest incoming mail has waited.",
            age(backlog.oldestIncoming())),
        gauge("inbox_held", "Mails that are held.", backlog.held()),
        gauge("outbox_waiting", "Deliveries that wait for the relay.", backlog.outgoing()),
        gauge(
            "outbox_oldest_seconds",
            "How long the oldest outgoing delivery has waited.",
            age(backlog.oldestOutgoing())),
        gauge("outbox_failed", "Deliveries that have failed for good.", backlog.failed()),
        gauge(
            "subscribers_suspended",
            "Subscribers who are suspended for bounces.",
            backlog.suspended()));
  }

  private long age(Optional<Instant> since) {
    return since
        .map(time -> Duration.between(time, store.clock().instant()).toSeconds())
        .orElse(0L);
  }

  private static CounterDataPointSnapshot event(String name, long count) {
    return CounterDataPointSnapshot.builder()
        .labels(Labels.of("event", name))
        .value((double) count)
        .build();
  }

  private static GaugeSnapshot gauge(String name, String help, boolean on) {
    return gauge(name, help, on ? 1 : 0);
  }

  private static GaugeSnapshot gauge(String name, String help, long value) {
    return GaugeSnapshot.builder()
        .name("kombridge_" + name)
        .help(help)
        .dataPoint(point(Labels.EMPTY, value))
        .build();
  }

  private static GaugeSnapshot.GaugeDataPointSnapshot point(Labels labels, long value) {
    return GaugeSnapshot.GaugeDataPointSnapshot.builder()
        .labels(labels)
        .value((double) value)
        .build();
  }
}
