package kombridge.release;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** The public types and members of the program on the class path, one line for each. */
public final class JavaApi {
  private JavaApi() {}

  /** Prints what the jar in the argument offers, for the list that {@link JavaApiTest} holds. */
  public static void main(String[] arguments) throws IOException {
    try (java.nio.file.FileSystem jar =
        java.nio.file.FileSystems.newFileSystem(Path.of(arguments[0]))) {
      describe(jar.getPath("/"), false).forEach(System.out::println);
    }
  }

  /** Describes the classes below the folder, with or without those that are marked internal. */
  static SortedSet<String> describe(Path classes, boolean withInternal) throws IOException {
    SortedSet<String> lines = new TreeSet<>();
    try (Stream<Path> files = Files.walk(classes)) {
      files
          .map(file -> classes.relativize(file).toString())
          .filter(name -> name.matches("kombridge/[\\w/]+\\.class"))
          .map(name -> load(name.replace(".class", "").replace('/', '.')))
          .forEach(type -> describe(type, withInternal, lines));
    }
    return lines;
  }

  private static void describe(Class<?> type, boolean withInternal, Set<String> lines) {
    if (!isVisible(type.getModifiers())
        || ((isInternal(type) || isInternal(type.getPackage())) && !withInternal)) {
      return;
    }
    String name = type.getName().replace("kombridge.", "");
    lines.add(name);
    Stream.concat(
            Stream.ofNullable(type.getGenericSuperclass()), Stream.of(type.getGenericInterfaces()))
        .filter(above -> above != Object.class)
        .forEach(above -> lines.add(name + " is " + shorten(above.getTypeName())));
    Stream.of(type.getDeclaredFields(), type.getDeclaredConstructors(), type.getDeclaredMethods())
        .flatMap(Stream::of)
        .filter(member -> isVisible(member.getModifiers()) && !member.isSynthetic())
        .filter(member -> withInternal || !isInternal(member))
        .forEach(member -> lines.add(name + " has " + shorten(signature(member))));
    Stream.of(type.getDeclaredClasses()).forEach(inner -> describe(inner, withInternal, lines));
  }

  /** Leaves out the modifiers that no caller depends on. */
  private static String signature(Member member) {
    String whole =
        member instanceof Field field
            ? field.toGenericString()
            : ((Executable) member).toGenericString();
    return whole
        .replaceAll("\\b(public|final|synchronized) ", "")
        .replace(member.getDeclaringClass().getName() + "." + member.getName(), member.getName());
  }

  private static String shorten(String names) {
    return names.replaceAll("\\b(java\\.(lang|util|io|time)\\.(?=[A-Z])|kombridge\\.)", "");
  }

  private static boolean isVisible(int modifiers) {
    return Modifier.isPublic(modifiers) || Modifier.isProtected(modifiers);
  }

  private static boolean isInternal(AnnotatedElement element) {
    API mark = element.getAnnotation(API.class);
    return mark != null && mark.status() == INTERNAL;
  }

  private static Class<?> load(String name) {
    try {
      return Class.forName(name, false, JavaApi.class.getClassLoader());
    } catch (ClassNotFoundException e) {
      throw new IllegalStateException(e);
    }
  }
}
