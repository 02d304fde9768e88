package io.kafkabench.cli.importer;

import io.kafkabench.cli.process.BadInputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.text.StringEscapeUtils;
import org.jspecify.annotations.Nullable;

/** Splits a pasted command line into words, as a POSIX shell would. Nothing is expanded or run. */
final class ShellWords {
    private static final Pattern TOKEN = Pattern.compile("(?<gap>(?:[\\h]|[\\\\^`]\\h*\\R)+)"
            + "|(?<separator>\\R|&&|\\|\\|?|;|&(?!>))"
            + "|(?<redirect>(?:(?<=\\s)\\d|&)?>>?(?:&\\d|\\h*[^\\s;|&]+))"
            + "|(?<comment>(?<!\\S)#\\h.*)"
            + "|\\$'(?<ansi>(?:[^'\\\\]++|\\\\.)*+)'" + "|['\u2018](?<single>[^'\u2019]*+)['\u2019]"
            + "|[\"\u201c](?<double>(?:[^\"\u201d\\\\]++|\\\\[\\s\\S])*+)[\"\u201d]"
            + "|\\\\(?<escaped>[\\h\"'\\\\$;&|])"
            + "|(?<plain>\\$\\([^)]*\\)|<[\\w :.-]+>|[^'\"])");

    /** Matches a shell variable, or a placeholder from documentation such as {@code <broker>}. */
    private static final Pattern VARIABLE = Pattern.compile("\\$[{(A-Za-z_]|<[\\w :.-]+>");

    private ShellWords() {}

    /** Returns the words of each command in the text. Redirections and comments are dropped. */
    static List<List<String>> commands(String text) {
        List<List<String>> commands = new ArrayList<>(List.of(new ArrayList<>()));
        StringBuilder word = null;
        Matcher token = TOKEN.matcher(text + "\n").useTransparentBounds(true);
        for (int at = 0; at <= text.length(); at = token.end()) {
            if (!token.region(at, text.length() + 1).lookingAt()) {
                throw new BadInputException("perf-test: the command line has a quote that is never closed");
            }
            String part = partOfWord(token);
            if (part != null) {
                word = (word == null ? new StringBuilder() : word).append(part);
            } else if (word != null) {
                commands.get(commands.size() - 1).add(word.toString());
                word = null;
            }
            if (token.group("separator") != null) {
                commands.add(new ArrayList<>());
            }
        }
        return commands.stream().filter(command -> !command.isEmpty()).toList();
    }

    static boolean hasVariable(String word) {
        return VARIABLE.matcher(word).find();
    }

    private static @Nullable String partOfWord(Matcher token) {
        if (token.group("ansi") != null) {
            return StringEscapeUtils.unescapeJava(token.group("ansi").replaceAll("\\\\x(\\p{XDigit}{2})", "\\\\u00$1"));
        }
        String quoted = token.group("double");
        return quoted != null
                ? quoted.replaceAll("\\\\\\R", "").replaceAll("\\\\([\"\\\\$`])", "$1")
                : Stream.of("single", "escaped", "plain")
                        .map(token::group)
                        .filter(Objects::nonNull)
                        .findFirst()
                        .orElse(null);
    }
}
