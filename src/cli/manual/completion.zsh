#compdef gitquarry

_gitquarry() {
    local -A table=(
@TABLE@
    )
    local route='' flag='' place='' word key
    local -a library offers
    for word in "${(@)words[2,CURRENT-1]}"; do
        key="${route}:"
        if [[ -n $flag ]]; then
            [[ $flag == --(db|host) || $flag$route == '--user stars'* ]] && library+=("$flag=${(Q)word}")
            flag=''
        elif [[ ' @VALUED@ ' == *" $word "* ]]; then
            flag=$word
        elif [[ $word == --(db|host)=* ]]; then
            library+=("${(Q)word}")
        elif [[ $word == -* ]]; then
            continue
        elif [[ " ${table[$key]} " == *" $word "* ]]; then
            route+=" $word"
        else
            place=+
        fi
    done
    if compset -P '--*='; then
        flag=${IPREFIX%=}
    elif [[ $PREFIX == -* ]]; then
        place=- flag=''
    fi
    key="${route}:${flag:-$place}"
    case ${table[$key]} in
        @files) _files ;;
        @*)
            offers=(${(f)"$("$words[1]" __complete "${library[@]}" -- "${table[$key]#@}" "${(Q)PREFIX}" 2>/dev/null)"})
            compadd -M 'm:{a-zA-Z}={A-Za-z}' -a offers
            ;;
        *) compadd -- ${=table[$key]} ;;
    esac
}

if [[ $funcstack[1] == _gitquarry ]]; then
    _gitquarry "$@"
else
    compdef _gitquarry gitquarry
fi
