# Hands a piped mail to the running daemon, so that no JVM has to start. The arguments are those of
# kombridge, and PipeListener describes the protocol. Whatever it is not sure of, it leaves to Java:
# it then exits with 99, and has not read the mail. It needs nothing but Debian's perl-base.
# Loading "strict" would add a seventh to its time, so a test compiles it with that instead.

my $USUAL_CONFIG = '/etc/kombridge/kombridge.toml';
my $USUAL_SOCKET = '/run/kombridge/deliver.sock';
my $PATIENCE = 120;

sub leave_to_java { exit 99 }

sub try_later {
    print STDERR "kombridge: the mail was not handed to the daemon; try again later: $_[0]\n";
    exit 75;
}

# The command, its options and its other words.
sub parse {
    my ($command, %options, @words);
    while (defined(my $argument = shift)) {
        my ($name, $value) = split /=/, $argument, 2;
        my $old = $command eq 'komimportmail';
        if (!defined $command && $argument !~ /^-/) {
            $command = $argument;
        } elsif (defined $command && $argument eq '--') {
            push @words, splice @_;
        } elsif ($argument !~ /^-/) {
            push @words, $argument;
        } elsif ($old && $argument eq '--with-hdr') {
            $options{$argument} = 1;
        } elsif ($name =~ /^--(config|socket|log-level)\z/ || (!$old && $name eq '--sender')) {
            $options{$name} = $value // shift // leave_to_java;
        } else {
            leave_to_java;
        }
    }
    return ($command, \%options, @words);
}

# The daemon's own socket if the file can be read, and else the shared one.
sub socket_for {
    my ($config) = @_;
    my $file;
    if (!open $file, '<:raw', $config) {
        # A file that is plainly not there is a mistake, and another gateway must not get the mail.
        my $missing = $! == 2;
        return $config eq $USUAL_CONFIG || !$missing ? $USUAL_SOCKET : leave_to_java;
    }
    my $text = do { local $/; <$file> } // leave_to_java;
    $text =~ s/^\xef\xbb\xbf//;
    $text =~ s/^\h*#.*//mg;
    return '/var/lib/kombridge/deliver.sock' if $text !~ /state-dir|\0/;
    $text =~ /^\h*state-dir\h*=\h*(?|"([^"\\\n]+)"|'([^'\n]+)')/m or leave_to_java;
    my $folder = $1;
    return ($folder =~ m{^/} ? '' : $config =~ s{[^/]*\z}{}r) . "$folder/deliver.sock";
}

# Java's form of UTF-8 is the usual one only for characters of up to three bytes.
sub utf {
    my ($bytes) = @_;
    utf8::decode(my $text = $bytes) && $bytes !~ /[\xf0-\xff]/ && length $bytes < 65536 or leave_to_java;
    return pack 'n/a*', $bytes;
}

my ($command, $options, @recipients) = parse(@ARGV);
my $old = $command eq 'komimportmail';
my $sender = $old ? shift @recipients : $options->{'--sender'};
@recipients && @recipients < 32768 or leave_to_java;
my $pending = pack('C3', $old ? 2 : 1, $options->{'--with-hdr'} ? 1 : 0, defined $sender ? 1 : 0)
    . utf($sender // '') . pack('n', scalar @recipients) . join '', map { utf($_) } @recipients;
my $config = $options->{'--config'} // $ENV{KOMBRIDGE_CONFIG};
my $path = $options->{'--socket'} // socket_for(length $config ? $config : $USUAL_CONFIG);

# Each wait for the daemon has the alarm set. A wait for the mail itself has not.
$SIG{ALRM} = sub { try_later("the daemon has done nothing for $PATIENCE s") };
alarm $PATIENCE;

# These are AF_UNIX and SOCK_STREAM on Linux. Loading Socket for their names would double the time.
my $daemon;
$^O eq 'linux' && length $path < 108 && socket($daemon, 1, 1, 0) && connect($daemon, pack 'S Z108', 1, $path)
    or leave_to_java;

$SIG{PIPE} = 'IGNORE';
binmode STDIN;
binmode $daemon;
my ($count, $refused);
do {
    alarm 0;
    $count = sysread(STDIN, my $chunk, 65536) // try_later("$!");
    $pending .= pack 'N/a*', $chunk;
    while (length $pending && !$refused) {
        # The daemon may refuse the mail without reading all of it, and its answer then says why.
        alarm $PATIENCE;
        my $written = syswrite $daemon, $pending;
        $refused = !$written;
        substr($pending, 0, $written) = '';
    }
    $pending = '';
} while $count;

alarm $PATIENCE;
read($daemon, my $head, 3) == 3 or try_later('the daemon did not answer');
my ($status, $length) = unpack 'Cn', $head;
read($daemon, my $words, $length);
print STDERR "kombridge: $words\n" if $length;
exit $status;
