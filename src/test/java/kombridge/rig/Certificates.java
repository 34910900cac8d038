package kombridge.rig;

import java.nio.file.Path;
import java.util.UUID;

/** A self-signed certificate and its key, as PEM files from OpenSSL. */
public record Certificates(Path certificate, Path key) {
  /** The algorithm is "rsa" or "ec". */
  public static Certificates make(Path folder, String name, String algorithm) {
    Certificates made =
        new Certificates(
            folder.resolve(UUID.randomUUID() + ".crt"), folder.resolve(UUID.randomUUID() + ".key"));
    Processes.run(
            "openssl",
            "req",
            "-x509",
            "-nodes",
            "-days",
            "2",
            "-newkey",
            algorithm,
            "-pkeyopt",
            algorithm.equals("ec") ? "ec_paramgen_curve:P-256" : "rsa_keygen_bits:2048",
            "-subj",
            "/CN=" + name,
            "-addext",
            "subjectAltName=DNS:" + name,
            "-keyout",
            made.key.toString(),
            "-out",
            made.certificate.toString())
        .ok();
    return made;
  }

  /** With the key in the algorithm's own older form, instead of PKCS #8. */
  public Certificates traditional() {
    Path old = Path.of(key + ".old");
    Processes.run("openssl", "pkey", "-traditional", "-in", key.toString(), "-out", old.toString())
        .ok();
    return new Certificates(certificate, old);
  }
}
