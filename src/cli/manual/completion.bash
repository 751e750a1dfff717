_gitquarry_words() {
    case $1 in
@TABLE@
    esac
}

_gitquarry() {
    local current=${COMP_WORDS[COMP_CWORD]} route='' flag='' word
    for word in "${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
        if [[ $word == = ]]; then
            continue
        elif [[ $flag ]]; then
            flag=''
        elif [[ ' @VALUED@ ' == *" $word "* ]]; then
            flag=$word
        elif [[ " $(_gitquarry_words "$route:") " == *" $word "* ]]; then
            route+=" $word"
        fi
    done
    [[ $current == = ]] && current=''
    [[ ! $flag && $current == -* ]] && flag=-
    if [[ $flag == --db ]]; then
        local IFS=$'\n'
        compopt -o filenames 2>/dev/null
        COMPREPLY=($(compgen -f -- "$current"))
    else
        COMPREPLY=($(compgen -W "$(_gitquarry_words "$route:$flag")" -- "$current"))
    fi
}

complete -F _gitquarry gitquarry
