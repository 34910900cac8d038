package kombridge.kom;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;

/** The reply to a call that has been sent. Wait for it once. */
public final class Pending<T> {
  private final Call<T> call;
  final CompletableFuture<Tokens> reply = new CompletableFuture<>();

  Pending(Call<T> call) {
    this.call = call;
  }

  /**
   * Waits for the reply, at most until the connection's time-out ends the connection.
   *
   * @throws KomException if the server refused the call
   * @throws IOException of another kind if it is unknown whether the call took effect
   */
  public T await() throws IOException {
    Tokens tokens;
    try {
      tokens = reply.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("interrupted in " + call.name());
    } catch (ExecutionException e) {
      throw new IOException(requireNonNullElse(e.getCause(), e).getMessage(), e.getCause());
    }
    if (tokens.word().startsWith("%")) {
      throw new KomException(call.name(), tokens.number(), tokens.number());
    }
    return call.decode(tokens);
  }

  /** As {@link #await}, but the given errors are an empty result. */
  public Optional<T> awaitUnless(KomError... expected) throws IOException {
    try {
      return Optional.of(await());
    } catch (KomException e) {
      if (e.is(expected)) {
        return Optional.empty();
      }
      throw e;
    }
  }
}
