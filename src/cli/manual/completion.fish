function __gitquarry_words
    switch $argv[1]
@TABLE@
    end
end

function __gitquarry_complete
    set -l current (commandline -ct)
    set -l typed (commandline -opc)
    set -l route ''
    set -l flag ''
    set -l place ''
    set -l prefix ''
    set -l library
    for word in $typed[2..]
        if test -n "$flag"
            if contains -- $flag --db --host; or string match -q -- '--user stars*' "$flag$route"
                set -a library "$flag=$word"
            end
            set flag ''
        else if contains -- $word @VALUED@
            set flag $word
        else if string match -qr -- '^--(db|host)=' $word
            set -a library $word
        else if string match -q -- '-*' $word
            continue
        else if contains -- $word (__gitquarry_words "$route:")
            set route "$route $word"
        else
            set place +
        end
    end
    if string match -q -- '--*=*' "$current"
        set place (string split -m 1 -- = $current)[1]
        set prefix "$place="
    else if string match -q -- '-*' "$current"
        set place -
    else if test -n "$flag"
        set place $flag
    end
    set -l words (__gitquarry_words "$route:$place")
    if test "$words" = @files
        # Fish completes the argument of an unknown command as a path, `~` and `--db=` included.
        complete --do-complete "__gitquarry_path $current"
        return
    else if string match -q -- '@*' "$words"
        set -l start (string sub -s (math (string length -- "$prefix") + 1) -- "$current" | string unescape)
        set words (command $typed[1] __complete $library -- (string sub -s 2 -- $words) "$start" 2>/dev/null)
    end
    for word in $words
        printf '%s\n' "$prefix$word"
    end
end

complete -c gitquarry -f -a '(__gitquarry_complete)'
