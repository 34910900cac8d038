package kombridge.cli;

import static java.util.Objects.requireNonNull;

import java.util.Set;
import kombridge.importer.Planner;
import picocli.CommandLine;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Prints picocli's model of the commands as a manual page. The build runs it. */
public final class ManPage {
  private static final Set<String> COMMON =
      Set.of("--config", "--log-level", "--help", "--version");

  private ManPage() {}

  public static void main(String[] arguments) {
    StringBuilder page =
        new StringBuilder(
            ".TH KOMBRIDGE 1 \"\" \""
                + Planner.SOFTWARE
                + "\"\n"
                + """
                .SH NAME
                kombridge, komimportmail \\- the mail gateway for LysKOM
                .SH SYNOPSIS
                .B kombridge
                .I COMMAND
                .RI [ OPTIONS ]
                .SH DESCRIPTION
                Turns mail into LysKOM texts, and texts into mail. The manual is in /usr/share/doc/kombridge.
                Exit statuses follow sysexits.h.
                .SH OPTIONS FOR EVERY COMMAND
                """);
    CommandLine root = new CommandLine(new Kombridge());
    requireNonNull(root.getSubcommands().get("serve"))
        .getCommandSpec()
        .options()
        .forEach(option -> argument(option, page));
    page.append(".SH COMMANDS\n");
    root.getSubcommands().values().forEach(command -> command(command.getCommandSpec(), page));
    command(new CommandLine(new Komimportmail()).getCommandSpec(), page);
    System.out.print(
        page.append(
            """
            .SH ENVIRONMENT
            KOMBRIDGE_CONFIG names the configuration, JAVA_HOME picks the JVM, and KOMBRIDGE_JAVA_OPTS adds options to it.
            .SH FILES
            /etc/kombridge/kombridge.toml, /var/lib/kombridge, /run/kombridge/deliver.sock
            """));
  }

  private static void command(CommandSpec command, StringBuilder page) {
    page.append(".SS \"")
        .append(command.qualifiedName())
        .append("\"\n")
        .append(roff(command.usageMessage().description()));
    command.args().stream()
        .filter(
            argument ->
                !(argument instanceof OptionSpec option && COMMON.contains(option.longestName())))
        .forEach(argument -> argument(argument, page));
    if (command.usageMessage().footer().length > 0) {
      page.append(".PP\nExit status:\n").append(roff(command.usageMessage().footer()));
    }
    command.subcommands().values().forEach(below -> command(below.getCommandSpec(), page));
  }

  private static void argument(ArgSpec argument, StringBuilder page) {
    String name =
        argument instanceof OptionSpec option
            ? option.longestName() + (option.arity().max() > 0 ? " " + option.paramLabel() : "")
            : argument.paramLabel() + (argument.isMultiValue() ? "..." : "");
    page.append(".TP\n.B ").append(roff(name)).append(roff(argument.description()));
  }

  private static String roff(String... lines) {
    return "\\&" + String.join(" ", lines).replace("\\", "\\e").replace("-", "\\-") + "\n";
  }
}
