package kombridge.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import kombridge.store.StoreException;
import kombridge.wording.Sentence;
import org.slf4j.LoggerFactory;

/** An HTTP listener with limits on connections, on the size of a request and on idle time. */
public final class HttpListener implements AutoCloseable {
  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** Sets the limits. The JDK reads them once, so they hold for every listener in the process. */
  public static void limit(int connections, Duration idle) {
    String seconds = Long.toString(Math.max(1, idle.toSeconds()));
    System.setProperty("jdk.httpserver.maxConnections", Integer.toString(connections));
    Map.of(
            "maxReqTime",
            seconds,
            "idleInterval",
            seconds,
            "maxRspTime",
            "3600",
            "clockTick",
            "1000",
            "maxReqHeaderSize",
            "16384",
            "maxReqHeaders",
            "100",
            "nodelay",
            "true")
        .forEach((name, value) -> System.setProperty("sun.net.httpserver." + name, value));
  }

  /** Starts listening. */
  public HttpListener(InetSocketAddress address, HttpHandler routes) throws IOException {
    server =
        HttpServer.create(
            new InetSocketAddress(
                InetAddress.getAllByName(address.getHostString())[0], address.getPort()),
            100);
    server.setExecutor(threads);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            exchange.getResponseHeaders().set("X-Content-Type-Options", "nosniff");
            exchange.getResponseHeaders().set("Cache-Control", "no-store");
            exchange.getResponseHeaders().set("Referrer-Policy", "no-referrer");
            exchange.getResponseHeaders().set("X-Robots-Tag", "noindex");
            try {
              routes.handle(exchange);
            } catch (StoreException e) {
              LoggerFactory.getLogger(HttpListener.class)
                  .error("a web request failed: {}", e.getMessage());
              fail(routes, exchange, 503, "Try again later.");
            } catch (RuntimeException | StackOverflowError e) {
              // The JDK would hide an exception, and an overflow would let a visitor end the
              // daemon.
              LoggerFactory.getLogger(HttpListener.class)
                  .error("a web request met an internal error", e);
              fail(routes, exchange, 500, "Internal error.");
            }
          }
        });
    server.start();
  }

  /** A visitor gets a page, and a monitor a line. */
  private static void fail(HttpHandler routes, HttpExchange exchange, int status, String line)
      throws IOException {
    if (routes instanceof PublicRoutes pages) {
      pages.page(exchange).problem(status, Sentence.WEB_TRY_LATER);
    } else {
      replyText(exchange, status, line);
    }
  }

  static void replyText(HttpExchange exchange, int status, String text) throws IOException {
    reply(exchange, status, "text/plain; charset=utf-8", (text + "\n").getBytes(UTF_8));
  }

  static void reply(HttpExchange exchange, int status, String type, byte[] body)
      throws IOException {
    reply(exchange, status, type, body.length, new ByteArrayInputStream(body));
  }

  static void reply(HttpExchange exchange, int status, String type, long length, InputStream body)
      throws IOException {
    boolean head = exchange.getRequestMethod().equals("HEAD");
    exchange.getResponseHeaders().set("Content-Type", type);
    exchange.getResponseHeaders().set("Content-Length", Long.toString(length));
    exchange.sendResponseHeaders(status, head || length == 0 ? -1 : length);
    if (!head) {
      body.transferTo(exchange.getResponseBody());
    }
  }

  /** Whether the request has one of these methods. If not, the caller must answer 405. */
  static boolean allows(HttpExchange exchange, String... methods) {
    boolean allowed = List.of(methods).contains(exchange.getRequestMethod());
    if (!allowed) {
      exchange.getResponseHeaders().set("Allow", String.join(", ", methods));
    }
    return allowed;
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdown();
  }
}
