Register-ArgumentCompleter -Native -CommandName gitquarry -ScriptBlock {
    param($current, $ast, $cursor)
    $table = @{
@TABLE@
    }
    $valued = '@VALUED@' -split ' '
    $route = ''
    $flag = ''
    $place = ''
    $library = @()
    foreach ($element in $ast.CommandElements | Select-Object -Skip 1) {
        if ($element.Extent.EndOffset -ge $cursor) { break }
        $word = $element.Extent.Text
        if ($flag) {
            if ($flag -in '--db', '--host' -or "$flag$route" -like '--user stars*') { $library += "$flag=$word" }
            $flag = ''
        } elseif ($valued -contains $word) {
            $flag = $word
        } elseif (($table["${route}:"] -split ' ') -contains $word) {
            $route += " $word"
        } elseif (-not $word.StartsWith('-')) {
            $place = '+'
        }
    }
    if ($current.StartsWith('-')) { $place = '-' } elseif ($flag) { $place = $flag }
    $words = "$($table["${route}:${place}"])"
    # With no results, PowerShell completes file names by itself.
    if ($words -eq '@files') { return }
    if ($words.StartsWith('@')) {
        $offers = gitquarry __complete @library '--' $words.Substring(1) $current.Trim("'") 2>$null
    } else {
        $offers = $words -split ' ' | Where-Object { $_ -and $_.StartsWith($current) }
    }
    foreach ($offer in $offers) {
        $escaped = [System.Management.Automation.Language.CodeGeneration]::EscapeSingleQuotedStringContent($offer)
        $text = if ($offer -match '^[\w./-]+$') { $offer } else { "'$escaped'" }
        [System.Management.Automation.CompletionResult]::new($text, $offer, 'ParameterValue', $offer)
    }
}
