#compdef gitquarry

_gitquarry() {
    local -A table=(
@TABLE@
    )
    local route='' flag='' word key
    for word in "${(@)words[2,CURRENT-1]}"; do
        key="${route}:"
        if [[ -n $flag ]]; then
            flag=''
        elif [[ ' @VALUED@ ' == *" $word "* ]]; then
            flag=$word
        elif [[ " ${table[$key]} " == *" $word "* ]]; then
            route+=" $word"
        fi
    done
    if compset -P '--*='; then
        flag=${IPREFIX%=}
    elif [[ -z $flag && $PREFIX == -* ]]; then
        flag=-
    fi
    key="${route}:${flag}"
    if [[ $flag == --db ]]; then
        _files
    else
        compadd -- ${=table[$key]}
    fi
}

if [[ $funcstack[1] == _gitquarry ]]; then
    _gitquarry "$@"
else
    compdef _gitquarry gitquarry
fi
