function __gitquarry_words
    switch $argv[1]
@TABLE@
    end
end

function __gitquarry_complete
    set -l current (commandline -ct)
    set -l route ''
    set -l flag ''
    set -l prefix ''
    for word in (commandline -opc)[2..]
        if test -n "$flag"
            set flag ''
        else if contains -- $word @VALUED@
            set flag $word
        else if contains -- $word (__gitquarry_words "$route:")
            set route "$route $word"
        end
    end
    if string match -q -- '--*=*' "$current"
        set flag (string split -m 1 -- = $current)[1]
        set prefix "$flag="
    else if test -z "$flag"; and string match -q -- '-*' "$current"
        set flag -
    end
    if test "$flag" = --db
        # Fish completes the argument of an unknown command as a path, `~` and `--db=` included.
        complete --do-complete "__gitquarry_path $current"
    else
        for word in (__gitquarry_words "$route:$flag")
            printf '%s\n' "$prefix$word"
        end
    end
end

complete -c gitquarry -f -a '(__gitquarry_complete)'
