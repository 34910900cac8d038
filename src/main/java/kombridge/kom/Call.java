package kombridge.kom;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.util.List;
import java.util.function.Consumer;

/** A call with its arguments, and the way to read its reply. It can be sent any number of times. */
public final class Call<T> {
  private final String name;
  private final byte[] request;
  private final Tokens.Decoder<T> decoder;

  private Call(String name, byte[] request, Tokens.Decoder<T> decoder) {
    this.name = name;
    this.request = request;
    this.decoder = decoder;
  }

  /** Starts to describe a call that {@link Calls} lacks. */
  public static Builder named(String name, int number) {
    return new Builder(name, number);
  }

  String name() {
    return name;
  }

  void writeTo(OutputStream out) throws IOException {
    out.write(request);
  }

  T decode(Tokens reply) throws ProtocolException {
    return decoder.read(reply);
  }

  /**
   * Takes the arguments in order. A string is sent with its length, so no content can escape it.
   */
  public static final class Builder {
    private final String name;
    private final ByteArrayOutputStream out = new ByteArrayOutputStream();

    private Builder(String name, int number) {
      this.name = name;
      add(number);
    }

    public Builder add(int number) {
      return word(Integer.toString(number));
    }

    public Builder add(ConfNo conference) {
      return add(conference.value());
    }

    public Builder add(TextNo text) {
      return add(text.value());
    }

    public Builder add(Bytes string) {
      word(string.length() + "H");
      string.writeTo(out);
      return this;
    }

    /** Adds a string of eight bits, of which those at the given positions are on. */
    public Builder flags(int... on) {
      char[] bits = "00000000".toCharArray();
      for (int position : on) {
        bits[position] = '1';
      }
      return word(new String(bits));
    }

    public Builder numbers(List<Integer> numbers) {
      return array(numbers, this::add);
    }

    public Builder misc(List<Misc> entries) {
      return array(entries, entry -> add(entry.kind().selector).add(entry.number()));
    }

    /** Refuses what lyskomd would silently cut. */
    public Builder aux(List<AuxItem> items) {
      if (items.size() > AuxItem.MAX_PER_CALL
          || items.stream().anyMatch(item -> item.data().length() > AuxItem.MAX_BYTES)) {
        throw new IllegalArgumentException("lyskomd would cut the aux-items of " + name);
      }
      return array(items, item -> add(item.tag()).flags().add(0).add(item.data()));
    }

    public <R> Call<R> returning(Tokens.Decoder<R> decoder) {
      out.write('\n');
      return new Call<>(name, out.toByteArray(), decoder);
    }

    /** Ends a call whose reply is empty. Its result is always true. */
    public Call<Boolean> done() {
      return returning(reply -> true);
    }

    private <E> Builder array(List<E> elements, Consumer<E> writer) {
      add(elements.size()).word("{");
      elements.forEach(writer);
      return word("}");
    }

    private Builder word(String word) {
      out.write(' ');
      out.writeBytes(word.getBytes(US_ASCII));
      return this;
    }
  }
}
