_gitquarry_words() {
    case $1 in
@TABLE@
    esac
}

_gitquarry() {
    local current='' route='' flag='' place='' word words typed=() library=()
    # Bash cuts words at their colons.
    for word in "${COMP_WORDS[@]:0:COMP_CWORD+1}"; do
        if [[ $word == : || $current == *: ]]; then
            current+=$word
        else
            typed+=("$current")
            current=$word
        fi
    done
    for word in "${typed[@]:2}"; do
        if [[ $word == = ]]; then
            continue
        elif [[ $flag ]]; then
            [[ $flag == --db || $flag == --host || $flag$route == '--user stars'* ]] && library+=("$flag=$word")
            flag=''
        elif [[ ' @VALUED@ ' == *" $word "* ]]; then
            flag=$word
        elif [[ $word == -* ]]; then
            continue
        elif [[ " $(_gitquarry_words "$route:") " == *" $word "* ]]; then
            route+=" $word"
        else
            place=+
        fi
    done
    [[ $current == = ]] && current=''
    [[ $current == -* ]] && place=- flag=''
    words=$(_gitquarry_words "$route:${flag:-$place}")
    COMPREPLY=()
    if [[ $words == @files ]]; then
        compopt -o filenames 2>/dev/null
        while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -f -- "$current")
    elif [[ $words == @* ]]; then
        # These are other people's words, so they never pass through compgen, which would expand them.
        current=${current//\\/}
        while IFS= read -r word; do
            # Only what follows the last colon is replaced.
            [[ $current == [!\"\']*:* ]] && words=${current%:*} && word=${word:${#words}+1}
            [[ $current == [\"\']* && $word != *[\"\'\$\`\\!]* ]] || printf -v word %q "$word"
            COMPREPLY+=("$word")
        done < <("${COMP_WORDS[0]}" __complete "${library[@]}" -- "${words#@}" "${current#[\"\']}" 2>/dev/null)
    else
        while IFS= read -r word; do COMPREPLY+=("$word"); done < <(compgen -W "$words" -- "$current")
    fi
}

complete -F _gitquarry gitquarry
