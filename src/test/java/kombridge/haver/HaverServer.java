package kombridge.haver;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedQueue;
import kombridge.rig.Background;
import kombridge.rig.Ports;

/** As much of a Haver server as the gateway meets, on loopback. */
final class HaverServer implements AutoCloseable {
  final int port = Ports.free();

  /** What has been said, as {@code ROOM NAME: WORDS}, and every line that has come. */
  final Queue<String> said = new ConcurrentLinkedQueue<>();

  final Queue<String> lines = new ConcurrentLinkedQueue<>();

  final Set<String> rooms = ConcurrentHashMap.newKeySet();
  final Set<String> users = ConcurrentHashMap.newKeySet();
  final Map<String, String> passcodes = new ConcurrentHashMap<>();
  volatile boolean stalled;

  private final ServerSocket listener =
      new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
  private final Set<Socket> clients = ConcurrentHashMap.newKeySet();

  HaverServer() throws IOException {
    Background.run(
        () -> {
          while (true) {
            Socket client = listener.accept();
            clients.add(client);
            Background.run(() -> serve(client));
          }
        });
  }

  private void serve(Socket client) throws IOException {
    String wanted = "";
    String name = "";
    try (client) {
      BufferedReader in = new BufferedReader(new InputStreamReader(client.getInputStream(), UTF_8));
      for (String line = in.readLine(); line != null; line = in.readLine()) {
        lines.add(line);
        String[] fields = line.split("\t", -1);
        wanted = fields[0].equals("IDENT") ? fields[1] : wanted;
        String answer = stalled ? "" : answer(fields, name.isEmpty() ? wanted : name);
        if (answer.startsWith("HELLO")) {
          name = wanted;
          users.add(name);
        }
        client.getOutputStream().write((answer.isEmpty() ? "" : answer + "\r\n").getBytes(UTF_8));
      }
    } finally {
      users.remove(name);
      clients.remove(client);
    }
  }

  private String answer(String[] fields, String name) {
    return switch (fields[0]) {
      case "HAVER" -> "HAVER\tlocalhost\ttest";
      case "IDENT" ->
          users.contains(name)
              ? "FAIL\tIDENT\texists.user\t" + name
              : passcodes.containsKey(name) ? "AUTH:TYPES\tAUTH:BASIC" : "HELLO\t" + name;
      case "AUTH:TYPE" -> "AUTH:BASIC\tnonce\tmd5\tsha1";
      case "AUTH:BASIC" ->
          fields[2].equals(HaverClient.digest("nonce" + passcodes.get(name)))
              ? "HELLO\t" + name
              : "FAIL\tAUTH:BASIC\tauth.fail";
      case "JOIN" ->
          rooms.contains(fields[1])
              ? "JOIN\t" + fields[1] + "\t" + name
              : "FAIL\tJOIN\tunknown.channel";
      case "OPEN" -> {
        rooms.add(fields[1]);
        yield "OPEN\t" + fields[1] + "\r\nJOIN\t" + fields[1] + "\t" + name;
      }
      case "IN" -> {
        String words = String.join("\t", List.of(fields).subList(3, fields.length));
        said.add(fields[1] + " " + name + ": " + words);
        yield String.join("\t", "IN", fields[1], name, "say", words);
      }
      default -> "";
    };
  }

  void tellAll(String line) throws IOException {
    for (Socket client : clients) {
      client.getOutputStream().write((line + "\r\n").getBytes(UTF_8));
    }
  }

  /** Forgets its rooms too, as the real one does when it is restarted. */
  void restart() throws IOException {
    rooms.clear();
    for (Socket client : clients) {
      client.close();
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    restart();
  }
}
